import express from 'express';
import { Min, NotBlank, Type } from 'validate-on-call';
import { handle, validate, validated, validationErrorHandler } from 'validate-on-call/express';

class Note {
  @NotBlank() text!: string;
}
class Paging {
  @Min(1) page: number = 1;
}
class Notes {
  count = 0;
  add(id: number, note: Note): void {}
}

const app = express();

app.post(
  '/:id',
  validate({ params: { id: [Type(Number), Min(1)] }, query: Paging, body: Note }),
  (req, res) => {
    const parts: [number, Paging, Note] = [req.params.id, req.query, req.body];
    // @ts-expect-error the body has no such property
    res.json([parts, req.body.title]);
  },
);

app.get('/:name', validate({ query: { limit: [Type(Number)] } }), (req, res) => {
  // @ts-expect-error a key that is given as rules may be absent
  const limit: number = req.query.limit;
  res.json([limit, req.params.name, validated<{ headers: Note }>(req).headers.text]);
});

app.put('/:id', express.json(), validate({ body: Note }), (req, res) =>
  res.json(req.body.text.length),
);

app.post('/:id', handle(new Notes(), 'add', ['params.id', 'body']));
// @ts-expect-error it is no method
handle(new Notes(), 'count');
// @ts-expect-error it is no part of a request
handle(new Notes(), 'add', ['param.id']);

app.use(validationErrorHandler({ serviceStatus: 422 }));
