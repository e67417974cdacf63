import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { ValidateOnCallModule } from 'validate-on-call/nest';
import { load } from './support.js';

@Injectable()
class Bank {
  pay(amount: number) {
    return amount;
  }
}

test('the Nest module takes a file, and intercepts a provider that only the file constrains', async () => {
  const text = 'types: { Bank: { methods: { pay: { parameters: { amount: Positive } } } } }';
  const module = await Test.createTestingModule({
    imports: [
      ValidateOnCallModule.forRootAsync({
        useFactory: () => load({ 'v.yaml': text }, { types: { Bank } }),
      }),
    ],
    providers: [Bank],
  }).compile();
  await module.init();
  try {
    expect(module.get(Bank).pay(1)).toBe(1);
    expect(() => module.get(Bank).pay(0)).toThrow('pay.amount');
  } finally {
    await module.close();
  }
});
