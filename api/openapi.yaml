openapi: 3.1.0
info:
  title: Filon
  version: 1.2.0
  summary: Oscillatory and singular integrals
  description: |
    Computes the integral from `a` to `b` of f(x) K(x) |x - a|^p |x - b|^q exp(ikx) by
    Filon-Clenshaw-Curtis rules, where K is a logarithm, a pole, a power, a Hankel function or 1.
    The cost hardly depends on k.

    Inputs count as exact doubles, and numbers are printed in the shortest form that reads back
    to the same double.

    Fields go in a JSON body, a form body or the query, where lists are comma-separated. A POST
    may use both its query and its body, but not for the same field. The schemas show the clean
    form of a request. The server also reads names and keywords in any letter case, `null` for an
    optional field, numbers in strings, a scalar in a list of one, and UTF-16. MATLAB's `[]` and R's
    `{}` count as absent too, except where a batch takes a list for its items. Any body may have
    `Content-Encoding: gzip`, and the limit on its size then holds for what it inflates to.

    Samples without `x` are values at Chebyshev nodes, which are not evenly spaced. For measured
    data, send `x` beside them.

    Defaults are given in words, and a client should send only what its user sets. Whether a field
    applies depends on the others, and one that would have no effect is refused.
  license:
    name: GPL-3.0-or-later
    identifier: GPL-3.0-or-later
servers:
  - url: /
security:
  - {}
  - token: []
paths:
  /v1/integrate:
    get:
      operationId: getIntegral
      summary: One integral, with the fields in the query
      description: Write a `+` in a formula as `%2B`.
      parameters:
        - {name: fields, in: query, schema: {$ref: '#/components/schemas/Problem'}}
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Parameters'
        - {name: f, in: query, schema: {$ref: '#/components/schemas/Formula'}, example: exp(x)}
        - {name: samples, in: query, explode: false, schema: {$ref: '#/components/schemas/Reals'}}
        - $ref: '#/components/parameters/X'
        - $ref: '#/components/parameters/Interpolation'
        - $ref: '#/components/parameters/Order'
        - {name: tolerance, in: query, schema: {$ref: '#/components/schemas/Tolerance'}}
        - {name: points, in: query, explode: false, schema: {$ref: '#/components/schemas/Points'}}
        - $ref: '#/components/parameters/Over'
        - $ref: '#/components/parameters/Principal'
      responses: &integral
        '200':
          description: The integral. Each of the three statuses is a 200.
          headers:
            X-Cache: {$ref: '#/components/headers/X-Cache'}
            X-Unconverged: {$ref: '#/components/headers/X-Unconverged'}
            X-Rigorous: {$ref: '#/components/headers/X-Rigorous'}
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: '#/components/schemas/FixedIntegral'
                  - $ref: '#/components/schemas/AdaptiveIntegral'
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
    post:
      operationId: postIntegral
      summary: One integral, from samples or a formula
      description: |
        Send `samples` at the Chebyshev nodes, or `f` with `N`, for one rule of fixed degree. Send
        `samples` with `x` for measured data, evenly spaced or not. Send `f` without `N` to integrate
        to a tolerance. With a binary body or a table, the other fields go in the query.
      parameters:
        - name: fields
          in: query
          description: For a binary body or a table.
          schema: {$ref: '#/components/schemas/Problem'}
          example: {alpha: 0.3, k: 100, 'N': 2}
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Parameters'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Dtype'
        - $ref: '#/components/parameters/X'
        - $ref: '#/components/parameters/Interpolation'
        - $ref: '#/components/parameters/Columns'
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/ProblemBody'
                - $ref: '#/components/schemas/Tolerance'
              properties:
                order: {$ref: '#/components/schemas/Order'}
                f: {$ref: '#/components/schemas/Formula'}
                points: {$ref: '#/components/schemas/Points'}
                over: {$ref: '#/components/schemas/Over'}
                principal: {$ref: '#/components/schemas/Principal'}
                samples: {$ref: '#/components/schemas/Samples'}
                x: {$ref: '#/components/schemas/X'}
                interpolation: {$ref: '#/components/schemas/Interpolation'}
              unevaluatedProperties: false
            examples:
              formula:
                value: {f: cos(4*x)/(x^2+x+1), alpha: 0, k: 100000}
              singular:
                value: {f: 1/sqrt(x), kernel: none, a: 0, b: 1, k: 50, rtol: 1.0e-10}
              written:
                value: {f: 'exp(-c*x)*besselj(1, w*x)', parameters: {c: 2.5, w: 1000000}, a: 0, b: inf}
              double:
                value: {f: x*y, over: [[x, 0, 1], ['y', 0, x]]}
              path:
                value: {f: cos(z)/z, over: z=1..i..-1..-i..1}
              hankel:
                value: {f: exp(x), kernel: h0, wavenumber: 1000, alpha: 0.3, offset: 0.01, 'N': 16}
              samples:
                value: {alpha: 0.3, k: 100, samples: [1, 0.5, 0, 0.5, 1]}
              measured:
                value: {kernel: none, k: 100, x: [0, 0.1, 0.3, 0.7, 1], samples: [1, 0.9, 0.7, 0.5, 0.4]}
              even:
                value: {kernel: cauchy, alpha: 0.3, a: 0, b: 1, x: uniform, samples: [0, 3, 4, 3, 0]}
              complex:
                value: {alpha: 0.3, k: 100, samples: {re: [1, 0, 1], im: [2, 0, -2]}}
          application/octet-stream: &bare
            schema: {$ref: '#/components/schemas/Doubles'}
          text/csv: &table
            schema: {$ref: '#/components/schemas/Table'}
      responses: *integral
  /v1/nodes:
    get:
      operationId: getNodes
      summary: The nodes of a rule
      parameters:
        - {name: fields, in: query, schema: {$ref: '#/components/schemas/NodesRequest'}}
        - $ref: '#/components/parameters/Parameters'
      responses: &nodes
        '200':
          description: The N + 1 nodes. The ends are exactly `b` and `a`.
          content:
            application/json:
              schema:
                type: object
                required: [nodes]
                additionalProperties: false
                properties:
                  nodes: {$ref: '#/components/schemas/Reals'}
              example: {nodes: [1, 0, -1]}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
    post:
      operationId: postNodes
      summary: The nodes of a rule
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NodesRequest'
              properties:
                parameters: {$ref: '#/components/schemas/Parameters'}
              unevaluatedProperties: false
            example: {'N': 2}
      responses: *nodes
  /v1/weights:
    get:
      operationId: getWeights
      summary: The nodes and weights of a rule
      parameters:
        - {name: fields, in: query, schema: {$ref: '#/components/schemas/Problem'}}
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Parameters'
        - $ref: '#/components/parameters/Order'
      responses: &weights
        '200':
          description: |
            The integral is about the sum of weights[j] f(nodes[j]). The binary form has the
            weights alone, as re, im pairs.
          headers:
            X-Cache: {$ref: '#/components/headers/X-Cache'}
          content:
            application/json:
              schema:
                type: object
                required: [nodes, weights]
                additionalProperties: false
                properties:
                  nodes: {$ref: '#/components/schemas/Reals'}
                  weights: {$ref: '#/components/schemas/ComplexArray'}
              example: {nodes: [1, -1], weights: {re: [-2, -2], im: [0, 0]}}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
    post:
      operationId: postWeights
      summary: The nodes and weights of a rule
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProblemBody'
              required: ['N']
              properties:
                order: {$ref: '#/components/schemas/Order'}
              unevaluatedProperties: false
            example: {alpha: 0, k: 0, 'N': 1}
      responses: *weights
  /v1/moments:
    get:
      operationId: getMoments
      summary: The integrals of the Chebyshev polynomials
      parameters:
        - {name: fields, in: query, schema: {$ref: '#/components/schemas/Problem'}}
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Parameters'
      responses: &moments
        '200':
          description: |
            The integrals for f = T_0 .. T_N, mapped to [a, b]. The binary form is re, im pairs.
          headers:
            X-Cache: {$ref: '#/components/headers/X-Cache'}
          content:
            application/json:
              schema:
                type: object
                required: [moments]
                additionalProperties: false
                properties:
                  moments: {$ref: '#/components/schemas/ComplexArray'}
              example: {moments: {re: [-4, 0], im: [0, 0]}}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
    post:
      operationId: postMoments
      summary: The integrals of the Chebyshev polynomials
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProblemBody'
              required: ['N']
              unevaluatedProperties: false
            example: {alpha: 0, k: 0, 'N': 1}
      responses: *moments
  /v1/evaluate:
    get:
      operationId: getValues
      summary: The values of a formula
      parameters:
        - {name: f, in: query, required: true, schema: {$ref: '#/components/schemas/Formula'}}
        - name: x
          in: query
          required: true
          explode: false
          schema: {$ref: '#/components/schemas/Numbers'}
        - $ref: '#/components/parameters/Parameters'
      responses: &values
        '200':
          description: f at each x. A part that is NaN or infinite is `null`.
          content:
            application/json:
              schema:
                type: object
                required: [values]
                additionalProperties: false
                properties:
                  values:
                    type: object
                    required: [re, im]
                    additionalProperties: false
                    properties:
                      re: {type: array, items: {type: [number, 'null']}}
                      im: {type: array, items: {type: [number, 'null']}}
              example: {values: {re: [null, 0.5], im: [0, 0]}}
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
    post:
      operationId: postValues
      summary: The values of a formula
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [f, x]
              additionalProperties: false
              properties:
                f: {$ref: '#/components/schemas/Formula'}
                x: {$ref: '#/components/schemas/Numbers'}
                parameters: {$ref: '#/components/schemas/Parameters'}
            example: {f: 1/x, x: [0, 2]}
      responses: *values
  /v1/batch/nodes:
    post:
      operationId: postBatchNodes
      summary: The nodes of many intervals
      parameters:
        - {name: 'N', in: query, schema: {$ref: '#/components/schemas/Degree'}}
        - {name: a, in: query, explode: false, schema: &items {$ref: '#/components/schemas/Numbers'}}
        - {name: b, in: query, explode: false, schema: *items}
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Parameters'
        - $ref: '#/components/parameters/Lists'
        - $ref: '#/components/parameters/Count'
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: ['N']
              additionalProperties: false
              properties:
                'N': {$ref: '#/components/schemas/Degree'}
                a: {$ref: '#/components/schemas/PerItem'}
                b: {$ref: '#/components/schemas/PerItem'}
                parameters: {$ref: '#/components/schemas/BatchParameters'}
                order: {$ref: '#/components/schemas/Order'}
            example: {'N': 2, a: [0, 1], b: [1, 2]}
          application/octet-stream: *bare
      responses:
        '200':
          description: One row for each item. The binary form is row after row.
          content:
            application/json:
              schema:
                type: object
                required: [count, nodes]
                additionalProperties: false
                properties:
                  count: {type: integer}
                  nodes: {$ref: '#/components/schemas/RealRows'}
              example: {count: 2, nodes: [[1, 0.5, 0], [2, 1.5, 1]]}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/batch/weights:
    post:
      operationId: postBatchWeights
      summary: The weights of many rules
      description: A reply holds at most 16,777,216 complex numbers.
      parameters:
        - {name: fields, in: query, description: For a binary body., schema: {$ref: '#/components/schemas/Problem'}}
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Parameters'
        - $ref: '#/components/parameters/Lists'
        - $ref: '#/components/parameters/Count'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Batch'
              required: ['N']
              properties:
                order: {$ref: '#/components/schemas/Order'}
              unevaluatedProperties: false
            example: {alpha: [0.25, 1.5], k: 20, 'N': 8, a: 0, b: 1}
          application/octet-stream: *bare
      responses:
        '200':
          description: One row for each item. The binary form is re, im pairs, row after row.
          content:
            application/json:
              schema:
                type: object
                required: [count, weights]
                additionalProperties: false
                properties:
                  count: {type: integer}
                  weights: {$ref: '#/components/schemas/ComplexRows'}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/batch/moments:
    post:
      operationId: postBatchMoments
      summary: The moments of many problems
      description: A reply holds at most 16,777,216 complex numbers.
      parameters:
        - {name: fields, in: query, description: For a binary body., schema: {$ref: '#/components/schemas/Problem'}}
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Parameters'
        - $ref: '#/components/parameters/Lists'
        - $ref: '#/components/parameters/Count'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Batch'
              required: ['N']
              unevaluatedProperties: false
            example: {kernel: cauchy, alpha: [0.25, 1.5], offset: [0, 0.1], 'N': 8, a: 0, b: 1}
          application/octet-stream: *bare
      responses:
        '200':
          description: One row for each item. The binary form is re, im pairs, row after row.
          content:
            application/json:
              schema:
                type: object
                required: [count, moments]
                additionalProperties: false
                properties:
                  count: {type: integer}
                  moments: {$ref: '#/components/schemas/ComplexRows'}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /v1/batch/integrate:
    post:
      operationId: postBatchIntegrals
      summary: Many integrals
      description: |
        `samples` is one row for all items, or a row for each. Items on one interval share their
        evaluations of `f`. A batch shares `x`. With a binary body or a table, the other fields go in the
        query, and bare doubles need `N`, which is one less than the length of a row, or a list `x`.
      parameters:
        - {name: 'N', in: query, schema: {$ref: '#/components/schemas/Degree'}, example: 2}
        - {name: alpha, in: query, explode: false, schema: *items, example: [0, 0.5]}
        - {name: k, in: query, explode: false, schema: *items, example: [10]}
        - {name: a, in: query, explode: false, schema: *items}
        - {name: b, in: query, explode: false, schema: *items}
        - {name: kernel, in: query, schema: {$ref: '#/components/schemas/Kernel'}}
        - {name: offset, in: query, explode: false, schema: *items}
        - {name: exponent, in: query, schema: {$ref: '#/components/schemas/Exponent'}}
        - {name: wavenumber, in: query, explode: false, schema: *items}
        - {name: f, in: query, schema: {$ref: '#/components/schemas/Formula'}}
        - {name: tolerance, in: query, schema: {$ref: '#/components/schemas/Tolerance'}}
        - {name: points, in: query, explode: false, schema: {$ref: '#/components/schemas/Points'}}
        - $ref: '#/components/parameters/Over'
        - $ref: '#/components/parameters/Principal'
        - $ref: '#/components/parameters/Ends'
        - $ref: '#/components/parameters/Parameters'
        - $ref: '#/components/parameters/Lists'
        - $ref: '#/components/parameters/Count'
        - $ref: '#/components/parameters/Order'
        - $ref: '#/components/parameters/Dtype'
        - $ref: '#/components/parameters/X'
        - $ref: '#/components/parameters/Interpolation'
        - $ref: '#/components/parameters/Columns'
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/Batch'
                - $ref: '#/components/schemas/Tolerance'
              properties:
                order: {$ref: '#/components/schemas/Order'}
                f: {$ref: '#/components/schemas/Formula'}
                points: {$ref: '#/components/schemas/Points'}
                over: {$ref: '#/components/schemas/Over'}
                principal: {$ref: '#/components/schemas/Principal'}
                x: {$ref: '#/components/schemas/X'}
                interpolation: {$ref: '#/components/schemas/Interpolation'}
                samples:
                  anyOf:
                    - $ref: '#/components/schemas/Samples'
                    - $ref: '#/components/schemas/RealRows'
                    - $ref: '#/components/schemas/ComplexRows'
              unevaluatedProperties: false
            examples:
              sweep:
                value: {f: exp(x), alpha: 0, k: [10, 100, 1000]}
              rows:
                value: {alpha: [0, 0.5], k: 10, samples: [[1, 2, 3], [3, 2, 1]]}
              transform:
                value: {kernel: none, k: [0, 10, 100], x: [0, 0.1, 0.3, 1], samples: [1, 0.9, 0.7, 0.4]}
          application/octet-stream: *bare
          text/csv: *table
      responses:
        '200':
          description: |
            `statuses`, `evaluations` and `rigorous` come with `f` without `N`. The binary form is
            `count` re, im pairs and then `count` error estimates.
          headers:
            X-Unconverged: {$ref: '#/components/headers/X-Unconverged'}
            X-Rigorous: {$ref: '#/components/headers/X-Rigorous'}
          content:
            application/json:
              schema:
                type: object
                required: [count, values, error_estimates]
                additionalProperties: false
                properties:
                  count: {type: integer}
                  values: {$ref: '#/components/schemas/ComplexArray'}
                  error_estimates: {type: array, items: {$ref: '#/components/schemas/Estimate'}}
                  statuses: {type: array, items: {$ref: '#/components/schemas/Status'}}
                  evaluations:
                    type: array
                    description: Those that each item added to what earlier items had made.
                    items: {type: integer}
                  rigorous: {type: array, items: {$ref: '#/components/schemas/Rigorous'}}
                  kernel: {$ref: '#/components/schemas/AssumedKernel'}
                  warnings: {$ref: '#/components/schemas/Warnings'}
            application/octet-stream: *bare
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the server takes requests
      security: []
      responses:
        '200':
          description: It does.
          content:
            application/json:
              schema:
                type: object
                required: [status, version]
                additionalProperties: false
                properties:
                  status: {const: ok}
                  version: {type: string}
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /metrics:
    get:
      operationId: getMetrics
      summary: Counters and gauges
      responses:
        '200':
          description: Prometheus text.
          content: {text/plain: &text {schema: {type: string}}}
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /openapi.yaml:
    get:
      operationId: getSpecification
      summary: This document
      security: []
      responses:
        '200': {description: The specification., content: {application/yaml: *text}}
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
  /:
    get:
      operationId: getExplorer
      summary: A page on which to try integrals
      description: It loads `/explorer.js` and `/explorer.css`, and nothing from elsewhere.
      security: []
      responses:
        '200': {description: The page., content: {text/html: *text}}
        4XX: {$ref: '#/components/responses/Refused'}
        '503': {$ref: '#/components/responses/Unavailable'}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed only if the server runs with `--token-file`.
  parameters:
    Order: {name: order, in: query, schema: {$ref: '#/components/schemas/Order'}}
    Ends: {name: ends, in: query, explode: false, schema: {$ref: '#/components/schemas/Ends'}}
    Parameters:
      name: parameters
      in: query
      style: deepObject
      explode: true
      description: One field for each, as `parameters[c]=2.5` or `parameters.c=2.5`. A body may have these too.
      schema: {$ref: '#/components/schemas/Parameters'}
    Over:
      name: over
      in: query
      description: As the text in a JSON body, such as `x=0..1;y=0..x`.
      schema: {type: string}
    Principal: {name: principal, in: query, schema: {$ref: '#/components/schemas/Principal'}}
    Lists:
      name: lists
      in: query
      explode: false
      description: |
        The fields whose lists begin a binary body, in their order there, each as `count` doubles.
        Any field with an entry for each item may be named, and a parameter as `parameters.c`.
        So may `x`, which has N + 1 doubles. The samples, if there are any, follow.
      schema: {type: array, items: {type: string}}
    Count:
      name: count
      in: query
      description: The length of each of the `lists`.
      schema: {type: integer, minimum: 1, maximum: 1000000}
    X:
      name: x
      in: query
      description: As in a JSON body; `uniform`, or a comma-separated list.
      schema: {type: string}
    Interpolation: {name: interpolation, in: query, schema: {$ref: '#/components/schemas/Interpolation'}}
    Columns:
      name: columns
      in: query
      description: |
        For a table or a .npy file as the body: its columns for x and y, as in `wl,k`, or for x, re and im.
        Each is a number from 1, or a name from the header in any letter case, with or without its unit.
        Other columns may then hold anything.
      schema: {type: string}
    Dtype:
      name: dtype
      in: query
      description: The type of bare samples in a binary body; `float64` if it is left out.
      schema: {type: string, enum: [float64, complex128]}
  headers:
    X-Cache:
      description: Whether the table came from the cache. A hit and a miss have the same bytes.
      schema: {type: string, enum: [HIT, MISS]}
    X-Unconverged:
      description: For `f` without `N`, how many items have a status other than `converged`.
      schema: {type: string, pattern: '^[0-9]+$'}
    X-Rigorous:
      description: For `f` without `N`, how many items have a `rigorous` estimate.
      schema: {type: string, pattern: '^[0-9]+$'}
  responses:
    Refused:
      description: |
        | status | when |
        | --- | --- |
        | 400 | the body is not JSON or not the gzip that it claims, or its length is ambiguous |
        | 401 | the token is missing or wrong |
        | 404, 405 | no such route; wrong method (see `Allow`) |
        | 413 | the body is over `--max-body-mb`, or cannot be read within `--max-memory-mb` |
        | 414, 431 | the URL, or the URL with the headers, is over 32 kB |
        | 415 | an encoding other than gzip, or a format that is not read, such as .npz, .mat or .xlsx |
        | 422 | a field or a row of a table is at fault, the result overflows, or the work is over a limit |
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Refusal'}
          example:
            title: Unprocessable Content
            status: 422
            detail: N must be a whole number from 1 to 1048576, but got 0
            field: 'N'
    Unavailable:
      description: Overloaded or shutting down. The same request can be sent again.
      headers:
        Retry-After: {required: true, description: Seconds., schema: {type: string}}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Refusal'}
  schemas:
    Problem:
      type: object
      properties:
        alpha:
          $ref: '#/components/schemas/Number'
          description: |
            Where the kernel is singular: inside, at an end of, or outside the interval.
            Every kernel but `none` needs it.
        k:
          $ref: '#/components/schemas/Number'
          description: The frequency (0), of either sign, up to abs(k) * max(abs(a), abs(b)) = 1e15.
        'N': {$ref: '#/components/schemas/Degree'}
        a:
          $ref: '#/components/schemas/Number'
          description: The start of the interval (-1, or the least of a list `x`).
        b:
          $ref: '#/components/schemas/Number'
          description: Its end (1, or the greatest of a list `x`). b < a flips the sign, and a = b gives 0.
        kernel: {$ref: '#/components/schemas/Kernel'}
        offset:
          $ref: '#/components/schemas/Number'
          description: The signed distance of the singular point from the line (0). Not for `none`.
        exponent: {$ref: '#/components/schemas/Exponent'}
        wavenumber:
          $ref: '#/components/schemas/Number'
          description: Positive. The kernels `h0` and `h1_over_r` need it, and no other takes it.
    ProblemBody:
      allOf:
        - $ref: '#/components/schemas/Problem'
      properties:
        ends: {$ref: '#/components/schemas/Ends'}
        parameters: {$ref: '#/components/schemas/Parameters'}
    Batch:
      type: object
      description: A bad item fails the request, and `field` names it, as in `k[17]`.
      properties:
        alpha: {$ref: '#/components/schemas/PerItem'}
        k: {$ref: '#/components/schemas/PerItem'}
        'N': {$ref: '#/components/schemas/Degree'}
        a: {$ref: '#/components/schemas/PerItem'}
        b: {$ref: '#/components/schemas/PerItem'}
        kernel: {$ref: '#/components/schemas/Kernel'}
        offset: {$ref: '#/components/schemas/PerItem'}
        exponent: {$ref: '#/components/schemas/Exponent'}
        wavenumber: {$ref: '#/components/schemas/PerItem'}
        ends: {$ref: '#/components/schemas/Ends'}
        parameters: {$ref: '#/components/schemas/BatchParameters'}
    NodesRequest:
      type: object
      required: ['N']
      properties:
        'N': {$ref: '#/components/schemas/Degree'}
        a: {$ref: '#/components/schemas/Number', description: The start of the interval (-1).}
        b: {$ref: '#/components/schemas/Number', description: Its end (1).}
        order: {$ref: '#/components/schemas/Order'}
    Number:
      type: [number, string]
      description: |
        A real number, or a formula without x such as `2*pi` or `R-1`, which may use the parameters.
        Its value is rounded to a double. With `f` and no `N`, `a` and `b` may be infinite: `inf`,
        `Infinity` or `oo`, in any letter case and with either sign. Each end is then a limit of its
        own, and where there is none the status is `not_converged`.
    Numbers: {type: array, items: {$ref: '#/components/schemas/Number'}}
    Exponent:
      $ref: '#/components/schemas/Number'
      description: |
        From -100 to 100, and above -1 where r can be 0. The kernel `power` needs it, and no other
        takes it.
    Ends:
      type: array
      items: {$ref: '#/components/schemas/Number'}
      minItems: 2
      maxItems: 2
      description: |
        The powers p and q (0 and 0), up to 100. p belongs to `a`, whichever end is lower. An integral
        that diverges is refused, and an infinite end takes no power.
    Parameters:
      type: object
      maxProperties: 1000
      additionalProperties: {type: [number, string]}
      description: |
        Names for numbers, or for formulas that may use x and each other in any order, but not in a
        circle. A name keeps its letter case, and may hide a built-in one, but no variable; before `(` it
        is still the function. Parameters are apart from the fields, so `k` and `a` are fine names.
    BatchParameters:
      type: object
      maxProperties: 1000
      additionalProperties: {$ref: '#/components/schemas/PerItem'}
      description: |
        As for one integral, but a parameter may be a list with an entry for each item. A field whose
        formula uses it then differs between items too, which `exponent`, `ends` and `points` may not.
    Tolerance:
      type: object
      description: For `f` without `N`. The goal is an error of at most max(atol, rtol * abs(I)).
      properties:
        rtol: {type: number, minimum: 0, description: The relative tolerance (1e-12).}
        atol: {type: number, minimum: 0, description: The absolute tolerance (0).}
        max_evaluations:
          type: integer
          minimum: 10
          maximum: 1000000000000
          description: |
            Values of `f` for each integral. With one variable it is 100000 if left out and at most 1e7,
            and the server lowers it to what its limits allow. With two it is 1e7 if left out, and with
            more 1e9.
    Over:
      description: |
        For `f` without `N`, in place of `a`, `b` and `points`: up to 6 variables, the outermost first,
        each with two or more limits. The path runs straight from each limit to the next. A limit may be
        complex, and may use the parameters and the outer variables. The first and the last may be
        infinite, as `inf` or as the ray `p+d*inf`. As text, `..` stands between limits and `;` between
        variables. With several variables or a complex path, `k`, `ends`, `principal` and the kernel's
        fields are refused.
      anyOf:
        - {type: string, maxLength: 10000}
        - $ref: '#/components/schemas/Variable'
        - {type: array, items: {$ref: '#/components/schemas/Variable'}, minItems: 1, maxItems: 6}
    Variable:
      type: array
      description: A name, and then its limits.
      prefixItems: [{type: string}]
      items: {type: [number, string]}
      minItems: 3
    Principal:
      type: boolean
      description: |
        For `f` without `N`, in one real variable: whether to take Cauchy's principal value at each simple
        pole inside the interval. Any other divergence stays one.
    Points:
      type: array
      items: {$ref: '#/components/schemas/Number'}
      maxItems: 10000
      description: |
        For `f` without `N`: where f is singular, jumps or peaks. Those outside the interval are ignored.
    PerItem:
      description: One number for all items, or one for each. A list of one counts as one number.
      oneOf:
        - $ref: '#/components/schemas/Number'
        - {type: array, items: {$ref: '#/components/schemas/Number'}, minItems: 1, maxItems: 1000000}
    Degree:
      type: integer
      minimum: 1
      maximum: 1048576
      description: |
        The degree of the rule, which has N + 1 nodes. Samples imply it. The limit is 4096, except for
        the kernels `log`, `none` and `cauchy` without `ends`.
    Kernel:
      type: string
      enum: [log, none, cauchy, power, h0, h1_over_r]
      description: |
        If left out, it is `none` beside `f` or `x` without `alpha`, and otherwise `log`.
        With r = hypot(x - alpha, offset):

        | kernel | K |
        | --- | --- |
        | `log` | log(r^2) |
        | `none` | 1 |
        | `cauchy` | 1/(x - alpha - i offset). With no offset this gives the principal value, or with alpha at an end the finite part, without the term in log(eps) |
        | `power` | r^exponent |
        | `h0` | H0(wavenumber r), of the first kind |
        | `h1_over_r` | H1(wavenumber r)/r, where r is never 0 |
    AssumedKernel:
      type: string
      enum: [none]
      description: Present if the request had `f` or `x`, and neither `alpha` nor `kernel`.
    Warnings:
      type: array
      items: {type: string}
      description: |
        Present if the request may not say what was meant. MATLAB and JavaScript write infinity as
        `null`, which stands for the default, so a `null` end beside `f` without `N` gets a warning.
    Order:
      type: string
      enum: [descending, ascending]
      description: |
        Of nodes, weights and samples alike. Descending, the default, is
        x_j = (a + b)/2 + (b - a)/2 cos(j pi/N), from b to a. It is refused beside `x`.
    Formula:
      type: string
      maxLength: 10000
      description: |
        In `x`, with `+ - * / ^`, comparisons, `i`, `pi`, `e`, the parameters, the elementary functions,
        and special ones such as besselj, hankel1, airyai, gamma, ellipk and sinint; docs/formulas.md
        lists them. Python's, MATLAB's and Julia's spellings are read too. A real `sqrt`, `log` or power
        of a negative number is NaN; add `0i` to the argument for the complex value. Nesting is limited to 64.
    Samples:
      description: |
        The values of f at `x`. Without `x` they are values at the Chebyshev nodes of `/v1/nodes`, which
        are not evenly spaced. A sample may be complex text, such as `1+2i` or `(1+2j)`.
      anyOf:
        - $ref: '#/components/schemas/Reals'
        - $ref: '#/components/schemas/ComplexArray'
        - {type: array, items: {anyOf: [{$ref: '#/components/schemas/Complex'}, {type: [number, string]}]}}
    X:
      description: |
        Where the samples were taken: a strictly rising or falling list, or `uniform` for even steps from
        `a` to `b`. The value is the exact integral of their spline, and the estimate is for the function
        behind the data. With a list, `a` and `b` may lie anywhere within it.
      oneOf:
        - {type: array, items: {$ref: '#/components/schemas/Number'}, minItems: 2, maxItems: 8388608}
        - {type: string, enum: [uniform]}
    Interpolation:
      type: string
      enum: [cubic, linear]
      description: For samples with `x`. If left out it is `cubic`, the not-a-knot spline.
    Table:
      type: string
      description: |
        A text table, under any Content-Type: columns x, y; or x, re, im; or as its header or
        `columns` names them. Commas, semicolons, tabs or spaces separate them. One without a column
        of x needs `x=uniform`, or `N` to say that its samples are at the nodes.
        docs/data.md has the rules.
    Doubles:
      type: string
      contentMediaType: application/octet-stream
      description: |
        Bare little-endian doubles. Ask for them with `Accept`. Samples may also come as NumPy's .npy,
        with the type, byte order and shape of its header.
    Reals: {type: array, items: {type: number}}
    RealRows: {type: array, items: {$ref: '#/components/schemas/Reals'}}
    Complex:
      type: object
      required: [re, im]
      additionalProperties: false
      properties: {re: {type: number}, im: {type: number}}
    ComplexArray:
      type: object
      required: [re, im]
      additionalProperties: false
      properties:
        re: {$ref: '#/components/schemas/Reals'}
        im: {$ref: '#/components/schemas/Reals'}
    ComplexRows:
      type: object
      required: [re, im]
      additionalProperties: false
      properties:
        re: {$ref: '#/components/schemas/RealRows'}
        im: {$ref: '#/components/schemas/RealRows'}
    Estimate:
      type: number
      minimum: 0
      description: Of the absolute error. The largest double, 1.8e308, means that it has no bound.
    Status:
      type: string
      enum: [converged, roundoff_limited, not_converged]
      description: |
        `converged`: the estimate is within the tolerance. `roundoff_limited`: double precision
        allows no better. `not_converged`: the evaluations ran out, or the integral seems to diverge.
    Rigorous:
      type: boolean
      description: |
        Whether every part of the error estimate is a bound that was derived: truncation from an
        enclosure of `f`, and rounding from the stated accuracy of each operation.
    FixedIntegral:
      type: object
      required: [value, error_estimate, 'N']
      additionalProperties: false
      properties:
        value: {$ref: '#/components/schemas/Complex'}
        error_estimate: {$ref: '#/components/schemas/Estimate'}
        'N':
          type: integer
          minimum: 1
          description: The degree of the rule, or with `x` the number of steps.
        kernel: {$ref: '#/components/schemas/AssumedKernel'}
    AdaptiveIntegral:
      type: object
      required: [value, error_estimate, evaluations, status, rigorous]
      additionalProperties: false
      properties:
        value: {$ref: '#/components/schemas/Complex'}
        error_estimate: {$ref: '#/components/schemas/Estimate'}
        evaluations: {type: integer}
        status: {$ref: '#/components/schemas/Status'}
        rigorous: {$ref: '#/components/schemas/Rigorous'}
        kernel: {$ref: '#/components/schemas/AssumedKernel'}
        warnings: {$ref: '#/components/schemas/Warnings'}
    Refusal:
      type: object
      description: RFC 9457.
      required: [title, status, detail]
      additionalProperties: false
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string, minLength: 1}
        field: {type: string, description: 'The field at fault, as in `samples[3]`.'}
