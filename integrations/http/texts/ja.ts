export const ja = {
  'Problem.title.400': '不正なリクエスト',
  'Problem.title.413': 'コンテンツが大きすぎます',
  'Problem.title.415': 'サポートされていないメディアタイプ',
  'Problem.title.422': '処理できないコンテンツ',
  'Problem.title.500': 'サーバー内部エラー',
  'Problem.violations': 'リクエストに {count} 件のエラーがあります。',
  'Problem.manyViolations': 'リクエストに {count} 件以上のエラーがあります。',
  'Problem.listed': '最初の {count} 件を示します。',
  'Problem.tooDeep': 'リクエストのネストが深すぎます。',
  'Problem.tooLarge': 'リクエストが大きすぎます。',
  'Problem.malformedJson': 'リクエスト本文が正しい JSON ではありません。',
  'Problem.bodyTooLarge': 'リクエスト本文が大きすぎます。',
  'Problem.tooManyFields': 'フォームのフィールドが多すぎます。',
  'Problem.charset':
    'リクエスト本文の文字コードはサポートされていません。UTF-8 で送信してください。',
  'Problem.encoding': 'リクエスト本文のエンコーディングはサポートされていません。',
  'Problem.length': 'リクエスト本文の長さが宣言と一致しません。',
  'Problem.path': 'パスのパーセントエンコーディングが不正です。',
  'Problem.noParser':
    'このルートは {type} を処理しないため、リクエスト本文は読み込まれませんでした。',
  'Problem.noContentType': 'Content-Type がないため、リクエスト本文は読み込まれませんでした。',
  'Problem.noLength':
    'リクエスト本文は読み込まれませんでした。Content-Length を付けて送信してください。',
  'Problem.jsonAsForm':
    'リクエスト本文は JSON ですが、{type} として送信されました。application/json として送信してください。',
  'Problem.readAsText':
    'リクエスト本文は {type} として送信されたため、テキストとして読み込まれました。',
};
