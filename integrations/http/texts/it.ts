export const it = {
  'Problem.title.400': 'Richiesta non valida',
  'Problem.title.413': 'Contenuto troppo grande',
  'Problem.title.415': 'Tipo di media non supportato',
  'Problem.title.422': 'Contenuto non elaborabile',
  'Problem.title.500': 'Errore interno del server',
  'Problem.violations': 'La richiesta contiene {count} {count|one=errore|other=errori}.',
  'Problem.manyViolations': 'La richiesta contiene almeno {count} {count|one=errore|other=errori}.',
  'Problem.listed': 'Sono elencati i primi {count}.',
  'Problem.tooDeep': 'La richiesta ha troppi livelli di annidamento.',
  'Problem.tooLarge': 'La richiesta è troppo grande.',
  'Problem.malformedJson': 'Il corpo della richiesta non è JSON valido.',
  'Problem.bodyTooLarge': 'Il corpo della richiesta è troppo grande.',
  'Problem.tooManyFields': 'Il modulo ha troppi campi.',
  'Problem.charset':
    'Il set di caratteri del corpo della richiesta non è supportato. Inviare UTF-8.',
  'Problem.encoding': 'La codifica del corpo della richiesta non è supportata.',
  'Problem.length': 'Il corpo della richiesta non ha la lunghezza dichiarata.',
  'Problem.path': 'Il percorso contiene una codifica percentuale non valida.',
  'Problem.noParser':
    'Il corpo della richiesta non è stato letto, perché questa route non elabora {type}.',
  'Problem.noContentType':
    'Il corpo della richiesta non è stato letto, perché manca il Content-Type.',
  'Problem.noLength': 'Il corpo della richiesta non è stato letto. Inviarlo con Content-Length.',
  'Problem.jsonAsForm':
    'Il corpo della richiesta è JSON, ma è stato inviato come {type}. Inviarlo come application/json.',
  'Problem.readAsText':
    'Il corpo della richiesta è stato letto come testo, perché è stato inviato come {type}.',
};
