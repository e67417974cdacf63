export const fr = {
  'Problem.title.400': 'Requête incorrecte',
  'Problem.title.413': 'Contenu trop volumineux',
  'Problem.title.415': 'Type de média non pris en charge',
  'Problem.title.422': 'Contenu non traitable',
  'Problem.title.500': 'Erreur interne du serveur',
  'Problem.violations': 'La requête contient {count} {count|one=erreur|other=erreurs}.',
  'Problem.manyViolations':
    'La requête contient au moins {count} {count|one=erreur|other=erreurs}.',
  'Problem.listed': 'Les {count} premières sont indiquées.',
  'Problem.tooDeep': 'La requête est trop imbriquée.',
  'Problem.tooLarge': 'La requête est trop volumineuse.',
  'Problem.malformedJson': 'Le corps de la requête n’est pas du JSON valide.',
  'Problem.bodyTooLarge': 'Le corps de la requête est trop volumineux.',
  'Problem.tooManyFields': 'Le formulaire a trop de champs.',
  'Problem.charset':
    'Le jeu de caractères du corps de la requête n’est pas pris en charge. Envoyez de l’UTF-8.',
  'Problem.encoding': 'L’encodage du corps de la requête n’est pas pris en charge.',
  'Problem.length': 'Le corps de la requête n’a pas la longueur annoncée.',
  'Problem.path': 'Le chemin contient un encodage-pourcent incorrect.',
  'Problem.noParser':
    'Le corps de la requête n’a pas été lu, car cette route ne traite pas {type}.',
  'Problem.noContentType': 'Le corps de la requête n’a pas été lu, car il n’a pas de Content-Type.',
  'Problem.noLength': 'Le corps de la requête n’a pas été lu. Envoyez-le avec un Content-Length.',
  'Problem.jsonAsForm':
    'Le corps de la requête est du JSON, mais a été envoyé en {type}. Envoyez-le en application/json.',
  'Problem.readAsText':
    'Le corps de la requête a été lu comme du texte, car il a été envoyé en {type}.',
};
