import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { Each, Length, NotBlank, NotNull, Type, Valid } from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, make } from '../support/fixtures.js';

class Author {
  @NotBlank() name = '';
}
class Post {
  @NotNull() @Valid(() => Author) author: Promise<Author>;
}

onBothBackEnds('a promise in a field', ({ validator }) => {
  test.each([
    [[NotNull(), Valid(() => Author)], new Author(), ['value.name: NotBlank']],
    [[NotNull(), Valid(() => Author)], null, ['value: NotNull']],
    [[Valid(() => Author)], 5, ['value: Type']],
    [[Valid()], new Author(), ['value.name: NotBlank']],
    [[Each(Valid(() => Author))], [{ name: 'a' }, {}], ['value[1].name: NotBlank']],
    [[Type(String)], 'a', []],
    [[Length({ max: 1 })], 'a', []],
    [[Length({ max: 1 })], 'ab', ['value: Length']],
  ])(
    'is awaited by an asynchronous call, and its violations keep their place %#',
    async (rules, content, expected) => {
      const holder = make(classWith({ value: rules, last: [NotNull()] }), {
        value: Promise.resolve(content),
      });
      expect(summary(await validator.validateAsync(holder))).toEqual([
        ...expected,
        'last: NotNull',
      ]);
    },
  );

  test('is a clear error in a synchronous call, or a violation where none was declared', () => {
    const error = thrownBy(() => validator.validate(make(Post, { author: Promise.resolve(null) })));
    expect([error.code, error.message]).toEqual([
      'ASYNC_IN_SYNC_CALL',
      expect.stringMatching(/Post.author holds a promise.*validateAsync/),
    ]);
    expect(checkValue(validator, [Valid()], Promise.resolve())[0].message).toBe(
      'is a promise, which only an asynchronous call awaits',
    );
  });

  test('names itself if it is rejected', async () => {
    const post = make(Post, { author: Promise.reject(new Error('down')) });
    await expect(validator.validateAsync(post)).rejects.toThrow(
      'The promise in Post.author threw: down',
    );
  });

  test('may close a cycle', async () => {
    const node = classWith({ next: [Valid()], name: [NotBlank()] });
    const first = new node();
    first.next = Promise.resolve(make(node, { name: 'b', next: Promise.resolve(first) }));
    expect(summary(await validator.validateAsync(first))).toEqual(['name: NotBlank']);
  });

  test('is left alone by rules that a promise can pass, and another thenable is never started', async () => {
    expect(checkValue(validator, [NotNull(), Type(Promise)], new Promise(() => {}))).toEqual([]);
    let starts = 0;
    class Query {
      then() {
        starts++;
      }
    }
    expect(summary(await validator.validateAsync(make(Post, { author: new Query() })))).toEqual([
      'author: Type',
    ]);
    expect(starts).toBe(0);
  });
});
