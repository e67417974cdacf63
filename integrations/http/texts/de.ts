export const de = {
  'Problem.title.400': 'Ungültige Anfrage',
  'Problem.title.413': 'Inhalt zu groß',
  'Problem.title.415': 'Medientyp nicht unterstützt',
  'Problem.title.422': 'Inhalt nicht verarbeitbar',
  'Problem.title.500': 'Interner Serverfehler',
  'Problem.violations': 'Die Anfrage enthält {count} Fehler.',
  'Problem.manyViolations': 'Die Anfrage enthält mindestens {count} Fehler.',
  'Problem.listed': 'Die ersten {count} sind aufgeführt.',
  'Problem.tooDeep': 'Die Anfrage ist zu tief verschachtelt.',
  'Problem.tooLarge': 'Die Anfrage ist zu groß.',
  'Problem.malformedJson': 'Der Inhalt der Anfrage ist kein gültiges JSON.',
  'Problem.bodyTooLarge': 'Der Inhalt der Anfrage ist zu groß.',
  'Problem.tooManyFields': 'Das Formular hat zu viele Felder.',
  'Problem.charset': 'Der Zeichensatz der Anfrage wird nicht unterstützt. Senden Sie UTF-8.',
  'Problem.encoding': 'Die Kodierung der Anfrage wird nicht unterstützt.',
  'Problem.length': 'Der Inhalt der Anfrage hat nicht die angegebene Länge.',
  'Problem.path': 'Der Pfad enthält eine ungültige Prozentkodierung.',
  'Problem.noParser':
    'Der Inhalt der Anfrage wurde nicht gelesen, da diese Route {type} nicht verarbeitet.',
  'Problem.noContentType': 'Der Inhalt der Anfrage wurde nicht gelesen, da der Content-Type fehlt.',
  'Problem.noLength':
    'Der Inhalt der Anfrage wurde nicht gelesen. Senden Sie ihn mit Content-Length.',
  'Problem.jsonAsForm':
    'Der Inhalt der Anfrage ist JSON, wurde aber als {type} gesendet. Senden Sie ihn als application/json.',
  'Problem.readAsText':
    'Der Inhalt der Anfrage wurde als Text gelesen, da er als {type} gesendet wurde.',
};
