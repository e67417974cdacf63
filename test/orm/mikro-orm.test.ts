import 'reflect-metadata';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import {
  Collection,
  Entity,
  ManyToOne,
  MikroORM,
  OneToMany,
  PrimaryKey,
  Property,
} from '@mikro-orm/libsql';
import {
  createMapping,
  Each,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Required,
  Size,
  Valid,
} from 'validate-on-call';
import { mikroOrmResolver } from 'validate-on-call/orm';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { make } from '../support/fixtures.js';

@Entity()
@Required()
class Author {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'text' }) @NotBlank() name: string;
  @Property({ type: 'text', lazy: true }) @NotBlank() biography: string;
  @OneToMany(() => Book, 'author') @NotEmpty() @Size({ max: 3 }) @Each(Valid(() => Book)) books =
    new Collection(this);
}
@Entity()
@Required()
class Book {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'integer' }) @Min(1) pages: number;
  @ManyToOne(() => Author) @Valid(() => Author) author: Author;
  @ManyToOne(() => Author, { ref: true }) @Valid(() => Author) editor: object;
  @Property({ type: 'text', lazy: true, ref: true }) @NotBlank() summary: unknown;
}

const queries = [];
let orm;
beforeAll(async () => {
  orm = await MikroORM.init({
    dbName: ':memory:',
    entities: [Author, Book],
    debug: ['query'],
    logger: (line) => queries.push(line),
  });
  await orm.schema.createSchema();
  await orm.em.getConnection().execute("insert into author values (1, '', 'text'), (2, 'Ed', '')");
  await orm.em
    .getConnection()
    .execute("insert into book (id, pages, author_id, editor_id, summary) values (1, 0, 1, 2, '')");
});
afterAll(() => orm.close());

const find = (type, options?) => orm.em.fork().findOneOrFail(type, 1, options);

onBothBackEnds('with MikroORM', ({ create }) => {
  const validator = create({ traversableResolver: mikroOrmResolver() });

  /** The violations of both kinds of call, none of which may cause a query. */
  async function check(entity) {
    expect(queries.splice(0).length).toBeGreaterThan(0);
    const found = summary(validator.validate(entity));
    expect(summary(await validator.validateAsync(entity))).toEqual(found);
    await new Promise(setImmediate);
    expect(queries).toEqual([]);
    return found;
  }

  test('a new entity is checked in full after init, by decorators or a mapping, with no resolver', () => {
    expect(summary(create().validate(new Book()))).toEqual([
      'pages: NotNull',
      'author: NotNull',
      'editor: NotNull',
      'summary: NotBlank',
    ]);
    expect(summary(validator.validate(new Book()))).toHaveLength(4);
    const mapping = createMapping()
      .type(Book)
      .ignoreAnnotations()
      .field('author')
      .constraint(NotNull());
    expect(summary(create({ mappings: [mapping] }).validate(new Book()))).toEqual([
      'author: NotNull',
    ]);
  });

  test('a Collection is measured, with no resolver', async () => {
    const author = await find(Author, { populate: ['books'] });
    const onBooks = () => summary(create().validateProperty(author, 'books'));
    expect(onBooks()).toEqual([]);
    author.books.add([1, 2, 3].map(() => make(Book)));
    expect(onBooks()).toEqual(['books: Size']);
    expect(summary(create().validateProperty(new Author(), 'books'))).toEqual(['books: NotEmpty']);
  });

  test('references, collections and lazy columns are left alone until they are loaded', async () => {
    expect(await check(await find(Book))).toEqual(['pages: Min']);
    expect(await check(await find(Author))).toEqual(['name: NotBlank']);
    expect(await check(await find(Author, { populate: ['books'] }))).toEqual([
      'name: NotBlank',
      'books[].pages: Min',
    ]);
    expect(await check(await find(Author, { populate: ['books:ref'] }))).toEqual([
      'name: NotBlank',
    ]);
    expect(
      await check(await find(Book, { populate: ['author', 'editor.biography', 'summary'] })),
    ).toEqual([
      'pages: Min',
      'author.name: NotBlank',
      'editor.biography: NotBlank',
      'summary: NotBlank',
    ]);
  });

  test('what fields leaves out is left alone, and what the program takes away is not', async () => {
    expect(await check(await find(Book, { fields: ['id'] }))).toEqual([]);
    expect(await check(Object.assign(await find(Book), { pages: undefined }))).toEqual([
      'pages: NotNull',
    ]);
  });

  test('an entity is serialized as far as it is loaded', async () => {
    const book = await find(Book, { populate: ['editor'] });
    queries.length = 0;
    expect(validator.serialize(Book, book)).toStrictEqual({ pages: 0, editor: { name: 'Ed' } });
    await new Promise(setImmediate);
    expect(queries).toEqual([]);
  });
});
