openapi: 3.1.0
info:
  title: Filon
  version: 1.0.0
  summary: Oscillatory integrals with a logarithmic singularity
  description: |
    Computes the integral from `a` to `b` of f(x) K(x) exp(ikx), where K(x) is
    log((x - alpha)^2) or 1, by Filon-Clenshaw-Curtis rules. The cost does not grow with k.

    Inputs count as exact doubles, and numbers are printed in the shortest form that reads back
    to the same double.

    Fields go in a JSON body, a form body or the query, where lists are comma-separated. A POST
    may use both its query and its body, but not for the same field. The schemas show the clean
    form of a request. The server also reads names and keywords in any letter case, `null` for an
    optional field, numbers in strings, a scalar in a list of one, and UTF-16.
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
        - {name: f, in: query, schema: {$ref: '#/components/schemas/Formula'}, example: exp(x)}
        - {name: samples, in: query, explode: false, schema: {$ref: '#/components/schemas/Reals'}}
        - $ref: '#/components/parameters/Order'
        - {name: tolerance, in: query, schema: {$ref: '#/components/schemas/Tolerance'}}
      responses: &integral
        '200':
          description: The integral. Each of the three statuses is a 200.
          headers:
            X-Cache: {$ref: '#/components/headers/X-Cache'}
            X-Unconverged: {$ref: '#/components/headers/X-Unconverged'}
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
        Send `samples`, or `f` with `N`, for one rule of fixed degree. Send `f` without `N` to
        integrate to a tolerance. With a binary body, the other fields go in the query.
      parameters:
        - $ref: '#/components/parameters/Dtype'
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/Problem'
                - $ref: '#/components/schemas/Tolerance'
              properties:
                order: {$ref: '#/components/schemas/Order'}
                f: {$ref: '#/components/schemas/Formula'}
                samples: {$ref: '#/components/schemas/Samples'}
              unevaluatedProperties: false
            examples:
              formula:
                value: {f: cos(4*x)/(x^2+x+1), alpha: 0, k: 100000}
              singular:
                value: {f: 1/sqrt(x), kernel: none, a: 0, b: 1, k: 50, rtol: 1.0e-10}
              samples:
                value: {alpha: 0.3, k: 100, samples: [1, 0.5, 0, 0.5, 1]}
              complex:
                value: {alpha: 0.3, k: 100, samples: {re: [1, 0, 1], im: [2, 0, -2]}}
          application/octet-stream: &bare
            schema: {$ref: '#/components/schemas/Doubles'}
      responses: *integral
  /v1/nodes:
    get:
      operationId: getNodes
      summary: The nodes of a rule
      parameters:
        - {name: fields, in: query, schema: {$ref: '#/components/schemas/NodesRequest'}}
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
            schema: {$ref: '#/components/schemas/NodesRequest'}
            example: {'N': 2}
      responses: *nodes
  /v1/weights:
    get:
      operationId: getWeights
      summary: The nodes and weights of a rule
      parameters:
        - {name: fields, in: query, schema: {$ref: '#/components/schemas/Problem'}}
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
              $ref: '#/components/schemas/Problem'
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
              $ref: '#/components/schemas/Problem'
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
          schema: {$ref: '#/components/schemas/Reals'}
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
                x: {$ref: '#/components/schemas/Reals'}
            example: {f: 1/x, x: [0, 2]}
      responses: *values
  /v1/batch/nodes:
    post:
      operationId: postBatchNodes
      summary: The nodes of many intervals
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
                order: {$ref: '#/components/schemas/Order'}
            example: {'N': 2, a: [0, 1], b: [1, 2]}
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
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Batch'
              required: ['N']
              unevaluatedProperties: false
            example: {alpha: [0.25, 1.5], k: 20, 'N': 8, a: 0, b: 1}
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
  /v1/batch/integrate:
    post:
      operationId: postBatchIntegrals
      summary: Many integrals
      description: |
        `samples` is one row for all items, or a row for each. Items on one interval share their
        evaluations of `f`. With a binary body, the other fields go in the query and `N` is required.
      parameters:
        - $ref: '#/components/parameters/Dtype'
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/Batch'
                - $ref: '#/components/schemas/Tolerance'
              properties:
                f: {$ref: '#/components/schemas/Formula'}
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
          application/octet-stream: *bare
      responses:
        '200':
          description: |
            `statuses` and `evaluations` come with `f` without `N`. The binary form is `count`
            re, im pairs and then `count` error estimates.
          headers:
            X-Unconverged: {$ref: '#/components/headers/X-Unconverged'}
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
    Dtype:
      name: dtype
      in: query
      description: The type of the samples in a binary body.
      schema: {type: string, enum: [float64, complex128], default: float64}
  headers:
    X-Cache:
      description: Whether the table came from the cache. A hit and a miss have the same bytes.
      schema: {type: string, enum: [HIT, MISS]}
    X-Unconverged:
      description: For `f` without `N`, how many items have a status other than `converged`.
      schema: {type: string, pattern: '^[0-9]+$'}
  responses:
    Refused:
      description: |
        | status | when |
        | --- | --- |
        | 400 | the body is not JSON, or its length is ambiguous |
        | 401 | the token is missing or wrong |
        | 404, 405 | no such route; wrong method (see `Allow`) |
        | 413 | the body is over `--max-body-mb`, or cannot be read within `--max-memory-mb` |
        | 415 | the body is compressed |
        | 422 | a field is at fault, the result overflows, or the work is over a limit |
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
          type: number
          description: |
            Where the logarithm is singular: inside, at an end of, or outside the interval.
            Required for the log kernel.
        k:
          type: number
          default: 0
          description: The frequency, of either sign, up to abs(k) * max(abs(a), abs(b)) = 1e15.
        'N': {$ref: '#/components/schemas/Degree'}
        a: {type: number, default: -1}
        b: {type: number, default: 1, description: 'b < a flips the sign, and a = b gives 0.'}
        kernel: {$ref: '#/components/schemas/Kernel'}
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
        order: {$ref: '#/components/schemas/Order'}
    NodesRequest:
      type: object
      required: ['N']
      additionalProperties: false
      properties:
        'N': {$ref: '#/components/schemas/Degree'}
        a: {type: number, default: -1}
        b: {type: number, default: 1}
        order: {$ref: '#/components/schemas/Order'}
    Tolerance:
      type: object
      description: For `f` without `N`. The goal is an error of at most max(atol, rtol * abs(I)).
      properties:
        rtol: {type: number, minimum: 0, default: 1.0e-12}
        atol: {type: number, minimum: 0, default: 0}
        max_evaluations:
          type: integer
          minimum: 10
          maximum: 10000000
          default: 100000
          description: For each interval. The server lowers it to what its limits allow.
        points:
          type: array
          items: {type: number}
          maxItems: 10000
          description: Where f is singular, jumps or peaks. Those outside the interval are ignored.
    PerItem:
      description: One number for all items, or one for each. A list of one counts as one number.
      oneOf:
        - type: number
        - {type: array, items: {type: number}, minItems: 1, maxItems: 1000000}
    Degree:
      type: integer
      minimum: 1
      maximum: 1048576
      description: The degree of the rule, which has N + 1 nodes. Samples imply it.
    Kernel: {type: string, enum: [log, none], default: log}
    Order:
      type: string
      enum: [descending, ascending]
      default: descending
      description: |
        Of nodes, weights and samples alike. Descending is
        x_j = (a + b)/2 + (b - a)/2 cos(j pi/N), from b to a.
    Formula:
      type: string
      maxLength: 10000
      description: |
        In `x`, with `+ - * / ^`, `i`, `pi`, `e`, and exp, log, sqrt, abs, sign, the trigonometric
        and hyperbolic functions and their inverses, erf, real, imag, conj, j0, j1, y0 and y1.
        Python's and MATLAB's spellings are read too. A real `sqrt`, `log` or power of a negative
        number is NaN; add `0i` to the argument for the complex value. Nesting is limited to 64.
    Samples:
      description: f at the nodes.
      anyOf:
        - $ref: '#/components/schemas/Reals'
        - $ref: '#/components/schemas/ComplexArray'
        - {type: array, items: {$ref: '#/components/schemas/Complex'}}
    Doubles:
      type: string
      contentMediaType: application/octet-stream
      description: Bare little-endian doubles. Ask for them with `Accept`.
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
    FixedIntegral:
      type: object
      required: [value, error_estimate, 'N']
      additionalProperties: false
      properties:
        value: {$ref: '#/components/schemas/Complex'}
        error_estimate: {$ref: '#/components/schemas/Estimate'}
        'N': {$ref: '#/components/schemas/Degree'}
    AdaptiveIntegral:
      type: object
      required: [value, error_estimate, evaluations, status]
      additionalProperties: false
      properties:
        value: {$ref: '#/components/schemas/Complex'}
        error_estimate: {$ref: '#/components/schemas/Estimate'}
        evaluations: {type: integer}
        status: {$ref: '#/components/schemas/Status'}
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
