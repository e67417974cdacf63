import { expect, test } from '@jest/globals';
import { Body, Controller, Post } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { NotBlank } from 'validate-on-call';
import { ValidateOnCallModule } from 'validate-on-call/nest';

class Note {
  @NotBlank() text!: string;
}

@Controller()
class NoteController {
  @Post() add(@Body() note: Note) {
    return { isNote: note instanceof Note };
  }
}

test('a CommonJS Nest 11 application validates', async () => {
  const module = await Test.createTestingModule({
    imports: [ValidateOnCallModule.forRoot()],
    controllers: [NoteController],
  }).compile();
  const app = module.createNestApplication();
  await app.listen(0, '127.0.0.1');
  const post = async (body: string) =>
    (
      await fetch(await app.getUrl(), {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      })
    ).json();
  const answers = [await post('{"text":"hi"}'), await post('{}')];
  await app.close();
  expect(answers).toMatchObject([
    { isNote: true },
    { status: 400, errors: [{ pointer: '#/text' }] },
  ]);
});
