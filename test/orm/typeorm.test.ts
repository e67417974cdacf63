import 'reflect-metadata';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import {
  Column,
  DataSource,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { Each, Email, Min, NotBlank, NotEmpty, Required, Returns, Valid } from 'validate-on-call';
import { typeOrmResolver } from 'validate-on-call/orm';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { make } from '../support/fixtures.js';

@Required()
class Address {
  @Column('text') @NotBlank() city: string;
  @Column('text') @NotBlank() zip: string;
}
@Entity()
@Required()
class Author {
  @PrimaryGeneratedColumn() id: number;
  @Column('text') @NotBlank() name: string;
  @Column('text', { select: false }) @Email() email: string;
  @Column(() => Address) @Valid() address: Address;
}
@Entity()
@Required()
class Book {
  @PrimaryColumn('text') @NotBlank() isbn: string;
  @Column('int') @Min(1) pages: number;
  @ManyToOne(() => Author) @Valid() editor: Author;
}

// A compiler must not define a field for a lazy relation, or it hides TypeORM's getter.
for (const rule of [
  ManyToOne(() => Author, { lazy: true }),
  Valid(() => Author),
  Reflect.metadata('design:type', Promise),
])
  rule(Book.prototype, 'author');
for (const rule of [
  OneToMany(() => Book, 'author', { lazy: true }),
  NotEmpty(),
  Each(Valid(() => Book)),
])
  rule(Author.prototype, 'books');

const queries = [];
const logger = { logQuery: (query) => queries.push(query), logSchemaBuild() {}, log() {} };
const source = new DataSource({
  type: 'sqljs',
  entities: [Author, Book],
  synchronize: true,
  logger,
});
const [authors, books] = [Author, Book].map((type) => source.getRepository(type));

beforeAll(async () => {
  await source.initialize();
  await authors.insert({ id: 1, name: '', email: 'a@b', address: { city: 'Bonn', zip: '1' } });
  await source.query("insert into book (isbn, pages, editorId, authorId) values ('1', 0, 1, 1)");
});
afterAll(() => source.destroy());

onBothBackEnds('with TypeORM', ({ create }) => {
  let validator;
  beforeAll(() => void (validator = create({ traversableResolver: typeOrmResolver(source) })));

  /** The violations of both kinds of call, none of which may cause a query. */
  async function check(entity) {
    queries.length = 0;
    const found = summary(validator.validate(entity));
    expect(summary(await validator.validateAsync(entity))).toEqual(found);
    validator.serialize(entity.constructor, entity);
    await new Promise(setImmediate);
    expect(queries).toEqual([]);
    return found;
  }

  test('a lazy relation is read by a query if there is no resolver', async () => {
    const book = await books.findOneBy({ isbn: '1' });
    queries.length = 0;
    expect(() => create().validate(book)).toThrow(/Book.author holds a promise/);
    await new Promise(setImmediate);
    expect(queries.length).toBeGreaterThan(0);
  });

  test('what is not loaded is left alone, and what is loaded is checked', async () => {
    expect(await check(await books.findOneBy({ isbn: '1' }))).toEqual(['pages: Min']);
    const withEditor = await books.findOne({ where: { isbn: '1' }, relations: { editor: true } });
    expect(await check(withEditor)).toEqual(['pages: Min', 'editor.name: NotBlank']);
    await withEditor.author;
    expect(await check(withEditor)).toEqual([
      'pages: Min',
      'editor.name: NotBlank',
      'author.name: NotBlank',
    ]);
  });

  test('a partial select is left alone, with or without its key, in embedded objects too', async () => {
    expect(await check((await books.find({ select: { isbn: true } }))[0])).toEqual([]);
    expect(await check((await authors.find({ select: { address: { city: true } } }))[0])).toEqual(
      [],
    );
  });

  test('an entity that was loaded before the resolver was made is known by its generated key', async () => {
    const [author] = await authors.find({ select: { id: true } });
    expect(create({ traversableResolver: typeOrmResolver(source) }).validate(author)).toEqual([]);
  });

  test('a new entity is checked in full, even with a key of its own', async () => {
    expect(await check(make(Book, { isbn: '2' }))).toEqual(['pages: NotNull', 'editor: NotNull']);
    expect(await check(make(Author, { name: 'a', address: new Address() }))).toEqual([
      'email: NotNull',
      'address.city: NotBlank',
      'address.zip: NotBlank',
    ]);
  });

  test('a promise that was assigned is awaited', async () => {
    const book = Object.assign(await books.findOneBy({ isbn: '1' }), {
      pages: 1,
      author: Promise.resolve({ id: 5, name: '' }),
    });
    expect(summary(await validator.validateAsync(book))).toContain('author.name: NotBlank');
  });

  test('an entity is checked as an argument and a result, and serialized as far as it is loaded', async () => {
    class Shelf {
      @Returns(Valid()) put(@Valid() book: Book) {}
    }
    const book = await books.findOne({ where: { isbn: '1' }, relations: { author: true } });
    queries.length = 0;
    expect(validator.executables.validateParameters(new Shelf(), 'put', [book])).toHaveLength(2);
    expect(validator.executables.validateReturnValue(new Shelf(), 'put', book)).toHaveLength(2);
    expect(validator.serialize(Book, book)).toStrictEqual({
      isbn: '1',
      pages: 0,
      author: { name: '', address: { city: 'Bonn', zip: '1' } },
    });
    expect(queries).toEqual([]);
  });
});
