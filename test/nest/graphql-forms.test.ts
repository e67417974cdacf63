import 'reflect-metadata';
import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import {
  Args,
  ArgsType,
  Field,
  Float,
  GraphQLModule,
  ID,
  InputType,
  Int,
  Mutation,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import {
  AnyOf,
  Each,
  Email,
  IntersectionOf,
  Min,
  NotBlank,
  OmitOf,
  PartialOf,
  PickOf,
  snakeCase,
  Type,
  Valid,
  WireName,
} from 'validate-on-call';
import { linesOf, serve } from './support.js';

const scalar = (name, parseValue) =>
  new GraphQLScalarType({
    name,
    parseValue,
    parseLiteral: (node) => parseValue(valueFromASTUntyped(node)),
  });
const [Json, Big, Link] = [
  scalar('Json', (each) => each),
  scalar('Big', BigInt),
  scalar('Link', (text) => new URL(text)),
];

@InputType()
@WireName(snakeCase)
class Contact {
  @Field() @Email() mailAddress: string;
}

@InputType()
class Plain {
  @Field() text: string;
}

@InputType()
class Wrapper {
  @Field() contact: Contact;
}

@InputType()
class NewUser {
  @Field() @NotBlank() name: string;
  @Field(() => Int, { defaultValue: 5 }) @Min(1) seats: number;
  @Field(() => [Contact]) @Each(Valid(() => Contact)) contacts: Contact[];
  @Field({ nullable: true }) mood?: string;
}

@InputType()
class Change extends PartialOf(NewUser) {
  @Field(() => ID) @Min(1) id: number;
}

@InputType()
class Mixed extends IntersectionOf(PickOf(NewUser, ['name', 'mood']), OmitOf(Contact, [])) {}

@InputType()
class Chosen extends PartialOf(NewUser) {
  @Field({ nullable: true }) name?: string;
}

@InputType()
class Loose {
  @Field() @NotBlank() name: string;
  @Field(() => [Contact]) others: Contact[];
  @Field(() => [Plain]) plains: Plain[];
}

@ArgsType()
class Scalars {
  @Field(() => Float) @Min(0) size: number;
  @Field(() => Big) @Type(BigInt) big: bigint;
  @Field() @Type(Date) at: Date;
  @Field(() => Json) meta: object;
  @Field(() => Link) link: URL;
}

const shown = (value) => inspect(value, { depth: 3, breakLength: Infinity, compact: true });

@Resolver()
class Users {
  @Query(() => String) scalars(@Args() { size, big, at, meta, link }: Scalars) {
    return [size, big, at.getTime(), meta.a, link.host].map(shown).join(' ');
  }
  @Query(() => String) lists(
    @Args('tags', { type: () => [String] }) tags: string[],
    @Args('plain') plain: Plain,
  ) {
    return `${tags} ${plain.text}`;
  }
  @Query(() => String) either(
    @Args('id', { type: () => ID }) @AnyOf([Type(Number)], [Type(String)]) id: unknown,
  ) {
    return shown(id);
  }
  @Mutation(() => String) change(@Args('input') input: Change) {
    return shown(input);
  }
  @Mutation(() => String) mix(
    @Args('input') input: Mixed,
    @Args('chosen', { nullable: true }) chosen: Chosen,
  ) {
    return shown(input);
  }
}

@Resolver()
class Unchecked {
  @Query(() => String) loose(
    @Args('input') input: Loose,
    @Args('wrapper') wrapper: Wrapper,
    @Args('list', { type: () => [Contact] }) list: Contact[],
  ) {}
}

@InputType()
class Faulty {
  @Field() @Each(WireName('a')) text: string;
}

@Resolver()
class Unbound {
  @Query(() => String) unbound(@Args('list', { type: () => [Faulty] }) list: Faulty[]) {}
}

describe.each(['module', 'pipe'])('GraphQL with the %s', (way) => {
  async function start(resolver) {
    const graphql = GraphQLModule.forRoot({
      driver: ApolloDriver,
      autoSchemaFile: true,
      playground: false,
    });
    const options = { strict: true, responses: 'strip' };
    const { http, warnings } = await serve(
      { imports: [graphql], providers: [resolver] },
      { way, options },
    );
    const ask = async (query) => {
      const { data, errors } = (await http.post('/graphql').send({ query })).body;
      return errors
        ? linesOf(errors[0].extensions.errors ?? [{ constraint: errors[0].message }])
        : Object.values(data)[0];
    };
    return { ask, warnings };
  }

  test('takes what its scalars give, and says nothing of what its schema has checked', async () => {
    const { ask, warnings } = await start(Users);
    expect(
      await ask(
        '{ scalars(size: 1e18, big: "9007199254740993", at: "1970-01-01T00:00:01Z", meta: { a: [1] }, link: "https://a.org") }',
      ),
    ).toBe("1000000000000000000 9007199254740993n 1000 [ 1 ] 'a.org'");
    expect(await ask('{ lists(tags: ["a"], plain: { text: "b" }) }')).toBe('a b');
    expect(await ask('{ either(id: "007") }')).toBe("'007'");
    expect(warnings).toEqual([]);
  });

  test('a derived input has both the rules and the fields of its bases', async () => {
    const { ask } = await start(Users);
    expect(await ask('mutation { change(input: { id: 1, mood: "calm" }) }')).toBe(
      "Change { id: 1, mood: 'calm' }",
    );
    expect(
      await ask(
        'mutation { change(input: { id: 0, name: "", contacts: [{ mailAddress: "x" }] }) }',
      ),
    ).toEqual([
      'body #/input/name NotBlank',
      'body #/input/contacts/0/mail_address Email',
      'body #/input/id Min',
    ]);
    expect(await ask('mutation { mix(input: { name: "a", mailAddress: "a@b.org" }) }')).toBe(
      "Mixed { name: 'a', mailAddress: 'a@b.org' }",
    );
    const fieldsOf = async (name) =>
      (
        await ask(`{ __type(name: "${name}") { inputFields { name type { kind } } } }`)
      ).inputFields.map(({ name, type }) => `${name} ${type.kind}`);
    expect(await fieldsOf('Change')).toEqual([
      'name SCALAR',
      'seats SCALAR',
      'contacts LIST',
      'mood SCALAR',
      'id NON_NULL',
    ]);
    expect(await fieldsOf('Mixed')).toEqual([
      'name NON_NULL',
      'mood SCALAR',
      'mailAddress NON_NULL',
    ]);
    expect(await fieldsOf('Chosen')).toEqual(['name SCALAR']);
  });

  test('a faulty class that nothing binds is named, and does not stop start-up', async () => {
    expect((await start(Unbound)).warnings).toEqual([
      expect.stringMatching(/^Unbound.unbound\(list\) .*Faulty.text/),
    ]);
  });

  test('start-up names each place where only the schema knows a class that has rules', async () => {
    expect((await start(Unchecked)).warnings).toEqual([
      expect.stringMatching(
        /^Loose.others holds a Contact, .* Add Each\(Valid\(\(\) => Contact\)\)/,
      ),
      expect.stringMatching(/^Wrapper.contact holds a Contact, .* Add Valid\(\(\) => Contact\)/),
      expect.stringMatching(/^Unchecked.loose\(list\) holds a Contact, .* Add Each/),
    ]);
  });
});
