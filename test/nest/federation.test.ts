import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { ApolloFederationDriver } from '@nestjs/apollo';
import {
  Directive,
  Field,
  GraphQLModule,
  ID,
  ObjectType,
  Query,
  ResolveReference,
  Resolver,
} from '@nestjs/graphql';
import { NotBlank, Returns, UUID, Valid } from 'validate-on-call';
import { de } from 'validate-on-call/locales';
import { IS_NEST_12, linesOf, serve } from './support.js';

@ObjectType()
@Directive('@key(fields: "id")')
class User {
  @Field(() => ID) @UUID() id: string;
  @Field() @NotBlank() name: string;
}

class UserKey {
  @UUID() id: string;
}

const [good, lost] = ['1', '2'].map((last) => `0b8f3f0e-5f0a-4c55-9d5e-00000000000${last}`);

@Resolver(() => User)
class Users {
  @Query(() => User) me() {}

  @ResolveReference()
  @Returns(Valid(() => User))
  find(@Valid(() => UserKey) { id }: { id: string }) {
    return { id, name: id === lost ? '' : 'Ada' };
  }
}

(IS_NEST_12 ? test : test.skip)(
  'a reference is checked in the language of the request, and so is its entity',
  async () => {
    const graphql = GraphQLModule.forRoot({
      driver: ApolloFederationDriver,
      autoSchemaFile: { federation: 2 },
      playground: false,
      fieldResolverEnhancers: ['interceptors'],
    });
    const options = { strict: true, responses: 'strip', messages: { de } };
    const { http, warnings } = await serve({ imports: [graphql], providers: [Users] }, { options });
    const query =
      'query ($all: [_Any!]!) { _entities(representations: $all) { ... on User { name } } }';
    const all = [good, 'x', lost].map((id) => ({ __typename: 'User', id }));
    const { data, errors } = (
      await http.post('/graphql').set('Accept-Language', 'de').send({ query, variables: { all } })
    ).body;
    expect(data._entities).toEqual([{ name: 'Ada' }, null, null]);
    const [refused, failed] = errors
      .toSorted((one, other) => one.path[1] - other.path[1])
      .map((each) => each.extensions);
    expect(linesOf(refused.errors)).toEqual([expect.stringMatching(/\/id UUID$/)]);
    expect([refused.errors[0].detail, failed.code, warnings]).toEqual([
      de['UUID.message'],
      'INTERNAL_SERVER_ERROR',
      [],
    ]);
  },
);
