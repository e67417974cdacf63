import { CreditCardNumber, EAN, ISBN, LuhnCheck, Mod10Check, Mod11Check } from 'validate-on-call';
import {
  CNPJ,
  CPF,
  CUIL,
  CUIT,
  INN,
  KorRRN,
  NIP,
  PESEL,
  REGON,
  RUC,
  TituloEleitoral,
} from 'validate-on-call/ids';
import { verdicts, words } from './support.js';

verdicts(
  'LuhnCheck skips separators but never the check digit',
  LuhnCheck(),
  ['18', '5-9', '0', `1${'-00'.repeat(10_000)}8`],
  ['', '19', '18 '],
);
verdicts(
  'startIndex counts without an endIndex',
  LuhnCheck({ startIndex: 2 }),
  ['7718'],
  ['7719', '0'],
);
verdicts(
  'the check digit stands at endIndex',
  LuhnCheck({ endIndex: 1 }),
  ['18', '1877'],
  ['1', '198'],
);
verdicts(
  'the check digit may stand apart',
  LuhnCheck({ startIndex: 2, endIndex: 2, checkDigitIndex: 0 }),
  ['871'],
  ['971', '87'],
);
verdicts(
  'CreditCardNumber takes ASCII digits only',
  CreditCardNumber(),
  ['4242424242424242'],
  ['4242 4242 4242 4242', '4242424242424241', '١٨'],
);
verdicts(
  'Mod10Check adds products whole',
  Mod10Check({ multiplier: 7, weight: 2 }),
  ['388'],
  ['387'],
);
verdicts(
  'Mod11Check writes 10 and 11 as characters',
  Mod11Check(),
  ['19', '6X', '00'],
  ['6x', '60', '1-9'],
);
verdicts(
  'Mod11Check starts its weights again after the threshold',
  Mod11Check({ threshold: 3 }),
  ['1009'],
  ['1007'],
);
verdicts('EAN takes digits only', EAN('EAN8'), ['12345670'], ['12345671', '-0000000', '000000000']);
verdicts(
  'ISBN takes an X only at the end of ten',
  ISBN('ANY'),
  ['0-8044-2957-X', '978-0-306-40615-7'],
  ['080442957x', 'X000000000', '978030640615X', '9780306406158'],
);

for (const [name, rule, valid, invalid] of [
  ['CPF', CPF(), '123.456.789-09 12345678909', '12345678900 11111111111 123456789-09'],
  [
    'CNPJ',
    CNPJ(),
    '11.222.333/0001-81 11222333000181',
    '11222333000180 00000000000000 12ABC34501DE35',
  ],
  [
    'CNPJ with letters',
    CNPJ('ALPHANUMERIC'),
    '12.ABC.345/01DE-35',
    '12ABC34501DE36 12abc34501de35',
  ],
  ['TituloEleitoral', TituloEleitoral(), '000000010191', '000000010192 000000010181'],
  ['KorRRN', KorRRN(), '010229-3000000', '010230-3000000 010101-9000000 010101-1abcdef'],
  [
    'KorRRN with its check digit',
    KorRRN({ validateCheckDigit: 'ALWAYS' }),
    '000101-1000002',
    '000101-1000003',
  ],
  ['NIP', NIP(), '123-456-32-18', '1234563219 1234567890 123456321'],
  ['PESEL', PESEL(), '44051401359 00222900009', '44051401358 00022900003'],
  ['REGON', REGON(), '123456785 12345678512347', '123456786 1234567851'],
  ['INN', INN(), '7707083893 500100732259', '7707083894 500100732258'],
  ['INN of a person', INN('INDIVIDUAL'), '500100732259', '7707083893'],
  ['CUIL', CUIL(), '20-12345678-6 20123456786', '20123456787 30-12345678-1 20-123456786'],
  ['CUIT', CUIT(), '30-12345678-1 20123456786', '30123456782'],
  ['RUC', RUC(), '123-6 1236 00a-5', '123-7 12-4'],
] as const) {
  verdicts(`${name} checks shape and digits`, rule, words(valid), ['', ...words(invalid)]);
}
