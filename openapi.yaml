openapi: 3.1.0
info:
  title: firstmover
  description: Submit a game, follow the bounds on its value, and get the strategy that its leader should commit to. Try `POST /v1/jobs` with one of its examples, and use the `id` of the reply in the other routes.
  license:
    name: MIT
    identifier: MIT
  version: 0.1.1
paths:
  /healthz:
    get:
      tags:
      - operations
      summary: Check that the process is alive
      operationId: health
      responses:
        '200':
          description: It is, with or without its database.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
  /metrics:
    get:
      tags:
      - operations
      summary: Get metrics for Prometheus
      operationId: metrics
      responses:
        '200':
          description: The metrics.
          content:
            text/plain:
              schema:
                type: string
  /readyz:
    get:
      tags:
      - operations
      summary: Check that the process can take work
      operationId: readiness
      responses:
        '200':
          description: It can.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          description: The database is away, or the process is stopping.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/batches:
    post:
      tags:
      - batches
      summary: Submit a batch
      description: |-
        Every job is stored, or none, and the `place` of an error names the job. The batch's `options` and
        `labels` go to each job, whose own override them. It may have 1,000 jobs, or the server's
        `--max-batch`.
      operationId: submit_batch
      parameters:
      - name: wait
        in: query
        description: Hold the reply until the job or batch ends, for at most this many seconds, and at most an hour.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 10
      - name: Idempotency-Key
        in: header
        description: Repeating a request with its key gives the same batch.
        required: false
        schema:
          type: string
          maxLength: 255
          minLength: 1
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
            example:
              jobs:
              - game:
                  payoffs:
                  - - - - 4
                        - 0
                      - - 1
                        - 1
                    - - - 2
                        - 2
                      - - 2
                        - 3
                  - - - - 4
                        - 0
                      - - 2
                        - 2
                    - - - 1
                        - 1
                      - - 2
                        - 3
                  - - - - 9
                        - 3
                      - - 2
                        - 2
                    - - - 2
                        - 2
                      - - 4
                        - 6
                  players:
                  - actions:
                    - early
                    - late
                    name: North
                  - actions:
                    - early
                    - late
                    name: South
                  - actions:
                    - day shift
                    - night shift
                    name: Port
                  title: Two carriers and a port
                options:
                  concept: pessimistic
              - game:
                  payoffs:
                  - - - - 4
                        - 0
                      - - 1
                        - 1
                    - - - 2
                        - 2
                      - - 2
                        - 3
                  - - - - 4
                        - 0
                      - - 2
                        - 2
                    - - - 1
                        - 1
                      - - 2
                        - 3
                  - - - - 9
                        - 3
                      - - 2
                        - 2
                    - - - 2
                        - 2
                      - - 4
                        - 6
                  players:
                  - actions:
                    - early
                    - late
                    name: North
                  - actions:
                    - early
                    - late
                    name: South
                  - actions:
                    - day shift
                    - night shift
                    name: Port
                  title: Two carriers and a port
                options:
                  concept: optimistic
              labels:
                source: docs
        required: true
      responses:
        '200':
          description: Every job ended within `wait`.
          headers:
            Location:
              schema:
                type: string
              description: The path of the batch.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '202':
          description: Every job is stored.
          headers:
            Location:
              schema:
                type: string
              description: The path of the batch.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no job that some `from` names.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '408':
          description: The body came too slowly.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The `Content-Encoding` is neither gzip nor zstd.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used, or is over a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The owner would have too many jobs queued.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/batches/{id}:
    get:
      tags:
      - batches
      summary: Get a batch
      operationId: get_batch
      parameters:
      - name: id
        in: path
        description: The id of the batch.
        required: true
        schema:
          type: string
          format: uuid
      - name: wait
        in: query
        description: Hold the reply until the job or batch ends, for at most this many seconds, and at most an hour.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 10
      responses:
        '200':
          description: The batch, ended or not.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such batch.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
    delete:
      tags:
      - batches
      summary: Delete a batch
      description: Stops each of its jobs, and removes them with all their data.
      operationId: delete_batch
      parameters:
      - name: id
        in: path
        description: The id of the batch.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '204':
          description: The batch and its jobs are gone.
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such batch.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/batches/{id}/cancel:
    post:
      tags:
      - batches
      summary: Cancel a batch
      description: Cancels each of its jobs. Those that have ended already stay as they are.
      operationId: cancel_batch
      parameters:
      - name: id
        in: path
        description: The id of the batch.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '200':
          description: Every job has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '202':
          description: Every job will end, but some have not yet.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such batch.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs:
    get:
      tags:
      - jobs
      summary: List jobs
      operationId: list
      parameters:
      - name: status
        in: query
        description: Only jobs with this status.
        required: false
        schema:
          $ref: '#/components/schemas/Status'
      - name: label
        in: query
        description: 'Only jobs with all these labels: `key`, `key=value` or `key:value`.'
        required: false
        schema:
          type: array
          items:
            type: string
          maxItems: 8
      - name: limit
        in: query
        description: The most jobs on the page; 50 unless given.
        required: false
        schema:
          type: integer
          format: int32
          maximum: 1000
          minimum: 1
      - name: cursor
        in: query
        description: The `next_cursor` of the page before.
        required: false
        schema:
          type: string
      responses:
        '200':
          description: The caller's jobs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
    post:
      tags:
      - jobs
      summary: Submit a game
      description: |-
        The body is `{"game", "options", "labels"}`, or a bare game file: JSON, a sheet of targets, a
        matrix, Gambit's `.nfg` or `.gbt`, GAMUT output, GameTracer's `.gam`, NumPy's `.npy` or `.npz`,
        or types in text, plain or packed with gzip or zstd. Its content tells its format, whatever the
        `Content-Type`, and the job's `game.reading` says how it was understood. Options in the query
        override those in the body.

        With `from` in the place of `game`, the job is a revision of an earlier one, whose game `patch`
        changes. With `webhook`, the service calls that URL when the job ends.
      operationId: submit
      parameters:
      - name: wait
        in: query
        description: Hold the reply until the job or batch ends, for at most this many seconds, and at most an hour.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 10
      - name: leader
        in: query
        description: The leader, by index or by name.
        required: false
        schema:
          type: string
      - name: resources
        in: query
        description: The resources of a security game.
        required: false
        schema:
          type: integer
          format: int64
          minimum: 0
      - name: sheet
        in: query
        description: The sheet of a workbook to read, by name.
        required: false
        schema:
          type: string
      - name: columns
        in: query
        description: What the columns of a sheet of targets hold, as `HEADING=ROLE` with commas between, or as a JSON object.
        required: false
        schema:
          type: string
      - name: label
        in: query
        description: Labels, each as `key=value`.
        required: false
        schema:
          type: array
          items:
            type: string
      - name: Idempotency-Key
        in: header
        description: Repeating a request with its key gives the same job.
        required: false
        schema:
          type: string
          maxLength: 255
          minLength: 1
      - name: alpha
        in: query
        description: |-
          The most that the strategy may lose against a supremum that is not attained. The default
          is 1/10,000 of the range of the leader's payoffs.
        required: false
        schema:
          type:
          - number
          - string
          description: 'An exact number: a JSON number, or a string such as "1/3".'
      - name: big_m
        in: query
        description: The bound on the dual variables of `restricted-milp`.
        required: false
        schema:
          type: number
      - name: certificate
        in: query
        description: Keep a proof of the result.
        required: false
        schema:
          type: boolean
      - name: concept
        in: query
        description: Which pure equilibrium the followers play.
        required: false
        schema:
          type: string
          description: Which pure equilibrium the followers play.
          enum:
          - pessimistic
          - optimistic
      - name: follower_tolerance
        in: query
        description: A profile is an equilibrium while no follower gains more than this by deviating.
        required: false
        schema:
          type:
          - number
          - string
          description: 'An exact number: a JSON number, or a string such as "1/3".'
      - name: gap
        in: query
        description: Stop once the upper bound minus the lower bound is at most this.
        required: false
        schema:
          type:
          - number
          - string
          description: 'An exact number: a JSON number, or a string such as "1/3".'
      - name: method
        in: query
        description: The algorithm.
        required: false
        schema:
          type: string
          description: The algorithm. All but `bnb` are the paper's, and run on HiGHS.
          enum:
          - bnb
          - bnb-milp
          - enumeration
          - restricted-milp
          - qcqp
          - multi-lp
      - name: node_limit
        in: query
        description: Stop after this many nodes.
        required: false
        schema:
          type: integer
      - name: threads
        in: query
        description: Threads that share the search.
        required: false
        schema:
          type: integer
      - name: time_limit
        in: query
        description: Stop after this many seconds.
        required: false
        schema:
          type: number
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Submission'
            examples:
              normal form:
                value:
                  game:
                    payoffs:
                    - - - - 4
                          - 0
                        - - 1
                          - 1
                      - - - 2
                          - 2
                        - - 2
                          - 3
                    - - - - 4
                          - 0
                        - - 2
                          - 2
                      - - - 1
                          - 1
                        - - 2
                          - 3
                    - - - - 9
                          - 3
                        - - 2
                          - 2
                      - - - 2
                          - 2
                        - - 4
                          - 6
                    players:
                    - actions:
                      - early
                      - late
                      name: North
                    - actions:
                      - early
                      - late
                      name: South
                    - actions:
                      - day shift
                      - night shift
                      name: Port
                    title: Two carriers and a port
                  labels:
                    source: docs
                  options:
                    certificate: true
                    concept: pessimistic
              security:
                value:
                  game:
                    attackers:
                    - covered:
                      - -3
                      - -2
                      name: thief
                      uncovered:
                      - 7
                      - 4
                    resources: 1
                    targets:
                    - covered: 2
                      name: quay
                      uncovered: -8
                    - covered: 1
                      name: warehouse
                      uncovered: -4
                    type: security
              security with intervals:
                value:
                  game:
                    attackers:
                    - covered:
                      - -3
                      - -2
                      name: thief
                      uncovered:
                      - - 6
                        - 8
                      - - 3.5
                        - 4.5
                    resources: 1
                    targets:
                    - covered: 2
                      name: quay
                      uncovered: -8
                    - covered: 1
                      name: warehouse
                      uncovered: -4
                    type: security
              types in tables:
                value:
                  game:
                    actions:
                    - audit
                    - trust
                    type: bayesian
                    types:
                    - actions:
                      - check
                      - guess
                      leader_payoffs:
                      - - -1
                        - 0
                      - - 1
                        - -2
                      name: careless
                      payoffs:
                      - - 0
                        - -3
                      - - 0
                        - 1
                      weight: 0.8
                    - actions:
                      - comply
                      - cheat
                      leader_payoffs:
                      - - -1
                        - 3
                      - - 1
                        - -9
                      name: crooked
                      payoffs:
                      - - 0
                        - -4
                      - - 0
                        - 6
                      weight: 0.2
          application/octet-stream:
            schema:
              $ref: '#/components/schemas/Binary'
        required: true
      responses:
        '200':
          description: The job ended within `wait`.
          headers:
            Location:
              schema:
                type: string
              description: The path of the job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job is stored, and will end exactly once.
          headers:
            Location:
              schema:
                type: string
              description: The path of the job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no job that `from` names.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '408':
          description: The body came too slowly.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The `Content-Encoding` is neither gzip nor zstd.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used, or is over a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '429':
          description: The owner has too many jobs queued.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}:
    get:
      tags:
      - jobs
      summary: Get a job
      operationId: get
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      - name: wait
        in: query
        description: Hold the reply until the job or batch ends, for at most this many seconds, and at most an hour.
        required: false
        schema:
          type: number
          format: double
          minimum: 0
        example: 10
      responses:
        '200':
          description: The job, ended or not.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
    delete:
      tags:
      - jobs
      summary: Delete a job
      description: Stops it, and removes its game, result, history and certificate.
      operationId: delete
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '204':
          description: The job is gone.
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - jobs
      summary: Cancel a job
      description: The job keeps its best strategy and its bounds. One that has ended already stays as it is.
      operationId: cancel
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '200':
          description: The job has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job will end, but its worker has not answered yet.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/certificate:
    get:
      tags:
      - files
      summary: Get the certificate
      description: |-
        The proof of a job submitted with `certificate: true`, for `firstmover verify`. It is the same
        zstd file under either media type.
      operationId: certificate
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '200':
          description: The proof.
          content:
            application/zstd:
              schema:
                $ref: '#/components/schemas/Binary'
            application/octet-stream:
              schema:
                $ref: '#/components/schemas/Binary'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is no such job, or it has no certificate.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The job has not ended.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/coverage:
    get:
      tags:
      - files
      summary: Get the coverage as CSV
      description: |-
        A row for each target with its coverage, and its position if it has one. In other games, a row
        for each of the leader's actions with its probability.
      operationId: coverage
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '200':
          description: The sheet.
          content:
            text/csv:
              schema:
                type: string
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The job has not ended, or has no strategy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/evaluate:
    post:
      tags:
      - planning
      summary: Evaluate a strategy
      description: |-
        Finds the followers' equilibria under any strategy for the job's game, with the job's
        `follower_tolerance`. The job need not have ended.
      operationId: evaluate
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EvaluateRequest'
        required: true
      responses:
        '200':
          description: What the strategy is worth.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evaluation'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '408':
          description: The body came too slowly.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The `Content-Encoding` is neither gzip nor zstd.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used, or is over a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/events:
    get:
      tags:
      - progress
      summary: Follow a job
      description: |-
        Server-sent events, each with the whole job as its data: `progress` whenever it changes, and
        lastly `finished`. If the job is deleted, the last event is `deleted`, with a problem.
      operationId: events
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '200':
          description: The events.
          content:
            text/event-stream:
              schema:
                $ref: '#/components/schemas/JobEvent'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/game:
    get:
      tags:
      - files
      summary: Get the game
      operationId: game
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      - name: format
        in: query
        description: '`json`, the default, or Gambit''s `nfg`.'
        required: false
        schema:
          type: string
          pattern: ^(json|nfg)$
      responses:
        '200':
          description: The game, with every number exact.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Game'
            text/plain:
              schema:
                type: string
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The format cannot hold this game, or the file is over a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/model:
    get:
      tags:
      - files
      summary: Get one of the paper's models
      description: The single-level QCQP or the restricted MILP, as an LP-format file for another solver.
      operationId: model
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      - name: method
        in: query
        description: '`qcqp` or `restricted-milp`. Needed unless it is the job''s method.'
        required: false
        schema:
          type: string
          pattern: ^(qcqp|restricted-milp)$
      - name: big_m
        in: query
        description: In place of the job's `big_m`.
        required: false
        schema:
          type: number
          format: double
      responses:
        '200':
          description: The model.
          content:
            text/plain:
              schema:
                type: string
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The model does not fit this game, or is over a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/progress:
    get:
      tags:
      - progress
      summary: Get the history of the bounds
      operationId: progress
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      responses:
        '200':
          description: Empty until the job has started.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/History'
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
  /v1/jobs/{id}/samples:
    post:
      tags:
      - planning
      summary: Draw from the strategy
      description: |-
        Actions, or deployments of at most `resources` distinct targets, whose frequencies are those of
        the result's strategy. Side constraints hold on average, not in each draw. With kinds of resource
        the draws are a roster, from the result's `deployments`.
      operationId: samples
      parameters:
      - name: id
        in: path
        description: The id of the job.
        required: true
        schema:
          type: string
          format: uuid
      - name: format
        in: query
        description: '`json` or `csv`. `Accept: text/csv` works too.'
        required: false
        schema:
          type: string
          pattern: ^(json|csv)$
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/SamplesRequest'
              - type: 'null'
      responses:
        '200':
          description: The draws.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Samples'
            text/csv:
              schema:
                type: string
        '400':
          description: A parameter, a header or the body is malformed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The service has API keys, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The service has no API keys, and the request came from another site.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: The caller has no such job.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '408':
          description: The body came too slowly.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: The job has not ended, or has no strategy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is too large.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The `Content-Encoding` is neither gzip nor zstd.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used, or is over a limit.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The database is away, or the service is busy.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - {}
      - api_key: []
components:
  schemas:
    Assignment:
      type: object
      description: One unit's schedule.
      required:
      - resource
      - unit
      - schedule
      - targets
      - cost
      properties:
        cost:
          type: number
          format: double
          description: What the schedule costs.
        path:
          type:
          - array
          - 'null'
          items:
            type: string
          description: On a route, the places in order, from the base and back; otherwise left out.
        resource:
          type: string
          description: The name of the unit's kind.
        schedule:
          type: string
          description: The schedule's name. A route, or a target alone, is named by its targets.
        targets:
          type: array
          items:
            type: string
          description: The targets that it covers. On a route they are in the order of the visits.
        unit:
          type: integer
          description: Which unit of its kind it is, from 1.
          minimum: 0
    Attacker:
      type: object
      description: An attacker, with its own payoffs at each target.
      required:
      - covered
      - uncovered
      properties:
        abstain:
          oneOf:
          - $ref: '#/components/schemas/AttackerPayoff'
            description: Its payoff from not attacking, if it may do that.
          - type: 'null'
        covered:
          $ref: '#/components/schemas/AttackerPayoffs'
        defender_covered:
          oneOf:
          - $ref: '#/components/schemas/PerEntry'
            description: Replaces the targets' `covered` against this attacker.
          - type: 'null'
        defender_uncovered:
          oneOf:
          - $ref: '#/components/schemas/PerEntry'
            description: Replaces the targets' `uncovered` against this attacker.
          - type: 'null'
        name:
          type:
          - string
          - 'null'
        uncovered:
          $ref: '#/components/schemas/AttackerPayoffs'
        weight:
          oneOf:
          - $ref: '#/components/schemas/Exact'
            description: The factor on the defender's payoff from this attacker; 1 unless given.
          - type: 'null'
      additionalProperties: false
    AttackerPayoff:
      oneOf:
      - $ref: '#/components/schemas/Exact'
      - $ref: '#/components/schemas/Interval'
      description: A number, or `[low, high]` if it is known only to lie between the two.
    AttackerPayoffs:
      oneOf:
      - type: array
        items:
          $ref: '#/components/schemas/AttackerPayoff'
      - type: object
        additionalProperties:
          $ref: '#/components/schemas/AttackerPayoff'
        propertyNames:
          type: string
      description: 'An attacker''s payoff at each target: a list, or an object keyed by name.'
    Base:
      oneOf:
      - type: string
      - type: array
        items:
          type: string
      description: The place where a trip starts and ends, or several of which a unit picks one.
    Batch:
      type: object
      description: Jobs that were submitted together.
      required:
      - id
      - status
      - counts
      - labels
      - created_at
      - jobs
      properties:
        counts:
          $ref: '#/components/schemas/BatchCounts'
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When its last job ended.
        id:
          type: string
          format: uuid
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/JobSummary'
          description: In the order given, without any that have been deleted.
        labels:
          $ref: '#/components/schemas/Labels'
        status:
          $ref: '#/components/schemas/Status'
          description: |-
            `queued` while every job is, and `running` until all have ended. Then `failed` if any job is,
            or else `cancelled` if any is or all have been deleted, or else `completed`.
        webhook:
          oneOf:
          - $ref: '#/components/schemas/Delivery'
          - type: 'null'
    BatchCounts:
      type: object
      description: How many jobs of a batch have each status.
      required:
      - queued
      - running
      - completed
      - cancelled
      - failed
      properties:
        cancelled:
          type: integer
          minimum: 0
        completed:
          type: integer
          minimum: 0
        failed:
          type: integer
          minimum: 0
        queued:
          type: integer
          minimum: 0
        running:
          type: integer
          minimum: 0
    BatchRequest:
      type: object
      description: Jobs to store together.
      required:
      - jobs
      properties:
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/Submission'
          minItems: 1
        labels:
          oneOf:
          - $ref: '#/components/schemas/Labels'
            description: For the batch, and for each job beside its own.
          - type: 'null'
        options:
          oneOf:
          - $ref: '#/components/schemas/Options'
            description: For each job that does not set them itself.
          - type: 'null'
        webhook:
          oneOf:
          - $ref: '#/components/schemas/Webhook'
            description: Called once, when every job has ended.
          - type: 'null'
      additionalProperties: false
    BayesianGame:
      type: object
      description: A leader who gets the weighted sum of its payoffs against several types of follower.
      required:
      - types
      properties:
        actions:
          type:
          - array
          - 'null'
          items:
            type: string
          description: The names of the leader's actions.
        constraints:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Constraint'
        title:
          type:
          - string
          - 'null'
        type:
          type:
          - string
          - 'null'
          pattern: ^bayesian$
        types:
          type: array
          items:
            $ref: '#/components/schemas/FollowerType'
          minItems: 1
      additionalProperties: false
    Binary:
      type: string
      format: binary
      description: The bytes of a file.
    Brief:
      type: object
      description: A result without its strategies.
      required:
      - termination
      - proof
      properties:
        attained:
          type:
          - boolean
          - 'null'
        gap:
          type:
          - number
          - 'null'
          format: double
        lower_bound:
          type:
          - number
          - 'null'
          format: double
        proof:
          $ref: '#/components/schemas/Proof'
        termination:
          $ref: '#/components/schemas/Termination'
        upper_bound:
          type:
          - number
          - 'null'
          format: double
        value:
          type:
          - number
          - 'null'
          format: double
    Concept:
      type: string
      description: Which pure equilibrium the followers play.
      enum:
      - pessimistic
      - optimistic
    Constraint:
      type: object
      description: '`min ≤ coefficients · strategy ≤ max`, with one or both ends.'
      required:
      - coefficients
      properties:
        coefficients:
          $ref: '#/components/schemas/PerEntry'
        max:
          oneOf:
          - $ref: '#/components/schemas/Exact'
          - type: 'null'
        min:
          oneOf:
          - $ref: '#/components/schemas/Exact'
          - type: 'null'
      additionalProperties: false
    Delivery:
      type: object
      description: How the delivery of a webhook stands.
      required:
      - url
      - status
      - attempts
      properties:
        attempts:
          type: integer
          format: int32
          description: The calls that have been begun.
        last_attempt_at:
          type:
          - string
          - 'null'
          format: date-time
        last_error:
          type:
          - string
          - 'null'
          description: Why the last call that ended was no delivery.
        next_attempt_at:
          type:
          - string
          - 'null'
          format: date-time
          description: Null unless `status` is `pending`.
        status:
          $ref: '#/components/schemas/DeliveryStatus'
        url:
          type: string
    DeliveryStatus:
      type: string
      description: |-
        Where a webhook stands: `waiting` for the end, `pending` until the receiver takes it, and then
        `delivered`, or `failed` if the service has given up.
      enum:
      - waiting
      - pending
      - delivered
      - failed
    Deployment:
      type: object
      description: What every unit does on one day, and the chance of such a day.
      required:
      - probability
      - exact_probability
      - assignments
      properties:
        assignments:
          type: array
          items:
            $ref: '#/components/schemas/Assignment'
          description: One for each unit that is not idle.
        exact_probability:
          type: string
          description: The same as a fraction.
        probability:
          type: number
          format: double
          description: The chance of this deployment.
    Edge:
      type: object
      description: A way between two places, in both directions. They need not be targets.
      required:
      - from
      - to
      - length
      properties:
        from:
          type: string
        length:
          $ref: '#/components/schemas/Exact'
        to:
          type: string
      additionalProperties: false
    Envelope:
      type: object
      required:
      - game
      properties:
        game:
          $ref: '#/components/schemas/Game'
        labels:
          oneOf:
          - $ref: '#/components/schemas/Labels'
          - type: 'null'
        options:
          oneOf:
          - $ref: '#/components/schemas/Options'
          - type: 'null'
        webhook:
          oneOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
      additionalProperties: false
    Equilibrium:
      type: object
      description: A pure equilibrium of the followers.
      required:
      - response
      - names
      - value
      - exact_value
      properties:
        exact_value:
          type: string
          description: The leader's payoff as a fraction.
        names:
          type: array
          items:
            type: string
          description: The names of those actions.
        response:
          type: array
          items:
            type: integer
            minimum: 0
          description: The action of each follower, in player order.
        value:
          type: number
          format: double
          description: The leader's payoff.
    EvaluateRequest:
      type: object
      description: A strategy to evaluate, or with kinds of resource a lottery. Give one of the two.
      properties:
        deployments:
          type: array
          items:
            $ref: '#/components/schemas/StatedDeployment'
          description: A lottery over deployments, as a result has it.
        strategy:
          $ref: '#/components/schemas/PerEntry'
          description: |-
            A probability for each action of the leader, or a coverage for each target. With kinds of
            resource, the coverage is realised at the least cost, or refused.
      additionalProperties: false
      examples:
      - strategy:
        - 0.6
        - 0.4
    Evaluation:
      type: object
      description: How the followers may answer a strategy.
      required:
      - strategy
      - count
      - equilibria
      - truncated
      - violated_constraints
      - violated_coverage
      properties:
        best:
          oneOf:
          - $ref: '#/components/schemas/Equilibrium'
            description: The equilibrium that is best for the leader.
          - type: 'null'
        cost:
          type:
          - number
          - 'null'
          format: double
          description: With kinds of resource, the expected cost. It has been taken off every value.
        count:
          type: integer
          description: How many equilibria there are, or 2⁶³ − 1 if there are more.
          minimum: 0
        deployments:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Deployment'
          description: With kinds of resource, the lottery that gives `strategy`.
        equilibria:
          type: array
          items:
            $ref: '#/components/schemas/Equilibrium'
          description: The worst equilibria, at most 100, from the worst up.
        exact_count:
          type: string
          description: The same number in digits, however large it is.
        strategy:
          type: array
          items:
            type: number
            format: double
          description: The strategy that was evaluated, after any correction for rounding.
        truncated:
          type: boolean
          description: Whether `equilibria` leaves some out.
        violated_constraints:
          type: array
          items:
            type: integer
            minimum: 0
          description: The indices of the game's side constraints that the strategy breaks.
        violated_coverage:
          type: array
          items:
            type: integer
            minimum: 0
          description: The indices of the targets that are covered below their floor or above their cap.
        worst:
          oneOf:
          - $ref: '#/components/schemas/Equilibrium'
            description: The equilibrium that is worst for the leader; null if there is no equilibrium.
          - type: 'null'
    Exact:
      type:
      - number
      - string
      description: 'An exact number: a JSON number, or a string such as "1/3".'
    ExactResult:
      type: object
      description: The numbers of a result, as fractions.
      properties:
        cost:
          type:
          - string
          - 'null'
          description: The expected cost of the deployments.
        limit_strategy:
          type:
          - array
          - 'null'
          items:
            type: string
          description: The point that ever better strategies approach.
        strategy:
          type:
          - array
          - 'null'
          items:
            type: string
          description: The strategy to play.
        strategy_value:
          type:
          - string
          - 'null'
          description: What that strategy earns.
        value:
          type:
          - string
          - 'null'
          description: The supremum.
    Failure:
      type: object
      description: Why a job failed.
      required:
      - code
      - detail
      properties:
        code:
          type: string
          description: A stable name, such as `too_many_attempts`.
        detail:
          type: string
          description: The cause, for a person.
    FollowerType:
      type: object
      description: |-
        A follower whose payoff does not depend on the others. Both tables have a row for each action of
        the leader, and a column for each of its own.
      required:
      - payoffs
      - leader_payoffs
      properties:
        actions:
          type:
          - array
          - 'null'
          items:
            type: string
          description: The names of its actions.
        leader_payoffs:
          type: array
          items:
            type: array
            items:
              $ref: '#/components/schemas/Exact'
          description: The leader's payoffs against it.
          minItems: 1
        name:
          type:
          - string
          - 'null'
        payoffs:
          type: array
          items:
            type: array
            items:
              $ref: '#/components/schemas/Exact'
          description: Its own payoffs.
          minItems: 1
        weight:
          oneOf:
          - $ref: '#/components/schemas/Exact'
            description: The factor on the leader's payoff from this type; 1 unless given. Weights are not rescaled.
          - type: 'null'
      additionalProperties: false
    Game:
      oneOf:
      - $ref: '#/components/schemas/NormalFormGame'
      - $ref: '#/components/schemas/SecurityGame'
      - $ref: '#/components/schemas/BayesianGame'
    GameSize:
      oneOf:
      - type: object
        required:
        - shape
        - type
        properties:
          shape:
            type: array
            items:
              type: integer
              minimum: 0
            description: The number of actions of each player.
          type:
            type: string
            enum:
            - normal_form
      - type: object
        required:
        - targets
        - attackers
        - resources
        - interaction
        - type
        properties:
          attackers:
            type: integer
            minimum: 0
          interaction:
            $ref: '#/components/schemas/Interaction'
          intervals:
            type: boolean
            description: True if some payoff is an interval, and otherwise left out.
          resources:
            type: integer
            description: With kinds of resource, the units of all kinds.
            minimum: 0
          schedules:
            type:
            - integer
            - 'null'
            description: With kinds of resource, how many schedules they have in all; otherwise left out.
            minimum: 0
          targets:
            type: integer
            minimum: 0
          type:
            type: string
            enum:
            - security
      - type: object
        required:
        - actions
        - types
        - choices
        - type
        properties:
          actions:
            type: integer
            description: The number of the leader's actions.
            minimum: 0
          choices:
            type: integer
            description: The number of actions of all types together.
            minimum: 0
          type:
            type: string
            enum:
            - bayesian
          types:
            type: integer
            minimum: 0
    GameSummary:
      oneOf:
      - type: object
        required:
        - shape
        - type
        - players
        - leader
        - constraints
        properties:
          constraints:
            type: integer
            description: The number of side constraints.
            minimum: 0
          leader:
            type: integer
            description: The leader's index. It comes after attackers or types.
            minimum: 0
          players:
            type: integer
            description: The number of players, the leader included.
            minimum: 0
          reading:
            $ref: '#/components/schemas/Reading'
            description: How the file was understood. A job from an earlier release has none.
          shape:
            type: array
            items:
              type: integer
              minimum: 0
            description: The number of actions of each player.
          title:
            type:
            - string
            - 'null'
          type:
            type: string
            enum:
            - normal_form
      - type: object
        required:
        - targets
        - attackers
        - resources
        - interaction
        - type
        - players
        - leader
        - constraints
        properties:
          attackers:
            type: integer
            minimum: 0
          constraints:
            type: integer
            description: The number of side constraints.
            minimum: 0
          interaction:
            $ref: '#/components/schemas/Interaction'
          intervals:
            type: boolean
            description: True if some payoff is an interval, and otherwise left out.
          leader:
            type: integer
            description: The leader's index. It comes after attackers or types.
            minimum: 0
          players:
            type: integer
            description: The number of players, the leader included.
            minimum: 0
          reading:
            $ref: '#/components/schemas/Reading'
            description: How the file was understood. A job from an earlier release has none.
          resources:
            type: integer
            description: With kinds of resource, the units of all kinds.
            minimum: 0
          schedules:
            type:
            - integer
            - 'null'
            description: With kinds of resource, how many schedules they have in all; otherwise left out.
            minimum: 0
          targets:
            type: integer
            minimum: 0
          title:
            type:
            - string
            - 'null'
          type:
            type: string
            enum:
            - security
      - type: object
        required:
        - actions
        - types
        - choices
        - type
        - players
        - leader
        - constraints
        properties:
          actions:
            type: integer
            description: The number of the leader's actions.
            minimum: 0
          choices:
            type: integer
            description: The number of actions of all types together.
            minimum: 0
          constraints:
            type: integer
            description: The number of side constraints.
            minimum: 0
          leader:
            type: integer
            description: The leader's index. It comes after attackers or types.
            minimum: 0
          players:
            type: integer
            description: The number of players, the leader included.
            minimum: 0
          reading:
            $ref: '#/components/schemas/Reading'
            description: How the file was understood. A job from an earlier release has none.
          title:
            type:
            - string
            - 'null'
          type:
            type: string
            enum:
            - bayesian
          types:
            type: integer
            minimum: 0
      description: A game without its payoffs.
    Health:
      type: object
      description: The answer of a probe that passes.
      required:
      - status
      - version
      properties:
        status:
          type: string
          description: Always `ok`.
        version:
          type: string
          description: The release of firstmover.
    History:
      type: object
      description: How the bounds have moved.
      required:
      - progress
      properties:
        progress:
          type: array
          items:
            $ref: '#/components/schemas/Point'
          description: At most 200 points, oldest first. The last is the latest.
    Interaction:
      type: string
      description: How attackers on the same target affect each other.
      enum:
      - independent
      - shared
    Interval:
      type: array
      items:
        $ref: '#/components/schemas/Exact'
      description: The low end and the high end.
      maxItems: 2
      minItems: 2
    Job:
      allOf:
      - $ref: '#/components/schemas/JobHead'
      - type: object
        required:
        - progress
        properties:
          progress:
            $ref: '#/components/schemas/JobProgress'
          result:
            oneOf:
            - $ref: '#/components/schemas/Solution'
              description: Null until the job ends, and also if it failed or was cancelled before it started.
            - type: 'null'
      description: A game that was submitted, and what has come of it.
    JobEvent:
      type: object
      description: One server-sent event.
      required:
      - event
      - data
      properties:
        data:
          type: string
          description: The job as JSON, or a problem if it was deleted.
        event:
          type: string
          pattern: ^(progress|finished|deleted)$
    JobHead:
      type: object
      description: What a job and its entry in a list have in common.
      required:
      - id
      - status
      - labels
      - options
      - game
      - created_at
      - attempts
      properties:
        attempts:
          type: integer
          format: int32
          description: How often a worker has taken the job, not counting those that handed it back.
        batch:
          type:
          - string
          - 'null'
          format: uuid
          description: The batch that it was submitted in.
        created_at:
          type: string
          format: date-time
        error:
          oneOf:
          - $ref: '#/components/schemas/Failure'
            description: Null unless `status` is `failed`.
          - type: 'null'
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        from:
          type:
          - string
          - 'null'
          format: uuid
          description: The job that this one is a revision of, which may since have been deleted.
        game:
          $ref: '#/components/schemas/GameSummary'
        id:
          type: string
          format: uuid
        labels:
          $ref: '#/components/schemas/Labels'
        options:
          $ref: '#/components/schemas/Options'
          description: With defaults filled in.
        started_at:
          type:
          - string
          - 'null'
          format: date-time
          description: When the first attempt began.
        status:
          $ref: '#/components/schemas/Status'
        webhook:
          oneOf:
          - $ref: '#/components/schemas/Delivery'
          - type: 'null'
    JobList:
      type: object
      description: A page of jobs, newest first.
      required:
      - jobs
      properties:
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/JobSummary'
        next_cursor:
          type:
          - string
          - 'null'
          description: Pass this as `cursor` for the next page. Null on the last.
    JobProgress:
      allOf:
      - $ref: '#/components/schemas/Point'
      - type: object
        properties:
          strategy:
            type:
            - array
            - 'null'
            items:
              type: number
              format: double
      description: The bounds and the best strategy so far.
    JobSummary:
      allOf:
      - $ref: '#/components/schemas/JobHead'
      - type: object
        required:
        - progress
        properties:
          progress:
            $ref: '#/components/schemas/Point'
          result:
            oneOf:
            - $ref: '#/components/schemas/Brief'
            - type: 'null'
      description: A job without its strategies.
    Labels:
      oneOf:
      - type: object
        additionalProperties:
          type: string
        propertyNames:
          type: string
      - type: array
        items:
          type: string
      description: The caller's own notes on a job, given back as they were sent.
    Leader:
      oneOf:
      - type: integer
        format: int32
        minimum: 0
      - type: string
      description: A player, by index or by name.
    Method:
      type: string
      description: The algorithm. All but `bnb` are the paper's, and run on HiGHS.
      enum:
      - bnb
      - bnb-milp
      - enumeration
      - restricted-milp
      - qcqp
      - multi-lp
    NamedSchedule:
      type: object
      required:
      - targets
      properties:
        cost:
          oneOf:
          - $ref: '#/components/schemas/Exact'
            description: What it takes off the defender's payoff; 0 unless given.
          - type: 'null'
        name:
          type:
          - string
          - 'null'
        targets:
          type: array
          items:
            type: string
      additionalProperties: false
    Names:
      type: object
      description: The names that go with a result's indices.
      required:
      - leader
      - strategy
      - followers
      properties:
        followers:
          type: array
          items:
            type: string
          description: The followers, in player order.
        leader:
          type: string
          description: The leader.
        response:
          type:
          - array
          - 'null'
          items:
            type: string
          description: The action or target that each follower takes.
        strategy:
          type: array
          items:
            type: string
          description: The leader's actions, or the targets.
    NormalFormGame:
      type: object
      description: A table of payoffs. Everyone maximises.
      required:
      - payoffs
      properties:
        constraints:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Constraint'
        leader:
          oneOf:
          - $ref: '#/components/schemas/Leader'
            description: The last player unless given.
          - type: 'null'
        payoffs:
          type: array
          items:
            type: array
            items:
              type: array
              items: {}
          description: |-
            `payoffs[p][a0][a1]…` is the payoff of player `p`, with one axis for each player. A payoff
            is a number, or a string such as "1/3".
          minItems: 2
        players:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Player'
        title:
          type:
          - string
          - 'null'
        type:
          type:
          - string
          - 'null'
          pattern: ^normal_form$
      additionalProperties: false
    Options:
      type: object
      description: The options of one solve.
      properties:
        alpha:
          oneOf:
          - $ref: '#/components/schemas/Exact'
            description: |-
              The most that the strategy may lose against a supremum that is not attained. The default
              is 1/10,000 of the range of the leader's payoffs.
          - type: 'null'
        big_m:
          type: number
          format: double
          description: The bound on the dual variables of `restricted-milp`. The default is `100.0`.
        certificate:
          type: boolean
          description: Keep a proof of the result. The default is `false`.
        concept:
          $ref: '#/components/schemas/Concept'
          description: Which pure equilibrium the followers play. The default is `pessimistic`.
        follower_tolerance:
          $ref: '#/components/schemas/Exact'
          description: A profile is an equilibrium while no follower gains more than this by deviating. The default is `0`.
        gap:
          $ref: '#/components/schemas/Exact'
          description: Stop once the upper bound minus the lower bound is at most this. The default is `0`.
        method:
          $ref: '#/components/schemas/Method'
          description: The algorithm. The default is `bnb`.
        node_limit:
          type:
          - integer
          - 'null'
          format: int64
          description: Stop after this many nodes.
          minimum: 0
        threads:
          type: integer
          description: Threads that share the search. The default is `1`.
          minimum: 0
        time_limit:
          type:
          - number
          - 'null'
          format: double
          description: Stop after this many seconds.
      additionalProperties: false
    PatchOperation:
      type: object
      description: One change to a game.
      required:
      - op
      - path
      properties:
        from:
          type: string
          description: For `move` and `copy`.
        op:
          type: string
          pattern: ^(add|remove|replace|move|copy|test)$
        path:
          type: string
          description: 'A JSON pointer, in which a name may stand for an index: `/targets/main gate/uncovered`.'
        value:
          description: For `add`, `replace` and `test`.
    PerEntry:
      oneOf:
      - type: array
        items:
          $ref: '#/components/schemas/Exact'
      - type: object
        additionalProperties:
          $ref: '#/components/schemas/Exact'
        propertyNames:
          type: string
      description: 'A number for each target or action of the leader: a list, or an object keyed by name.'
    Player:
      type: object
      properties:
        actions:
          type:
          - array
          - 'null'
          items:
            type: string
        name:
          type:
          - string
          - 'null'
      additionalProperties: false
    Point:
      type: object
      description: The bounds at one moment. They enclose the supremum; null means none yet.
      required:
      - nodes
      - elapsed_seconds
      properties:
        elapsed_seconds:
          type: number
          format: double
          description: Time spent solving, over all attempts.
        gap:
          type:
          - number
          - 'null'
          format: double
        lower_bound:
          type:
          - number
          - 'null'
          format: double
        nodes:
          type: integer
          format: int64
          description: Nodes searched, over all attempts.
          minimum: 0
        upper_bound:
          type:
          - number
          - 'null'
          format: double
    Problem:
      type: object
      description: What went wrong, in the form of RFC 9457.
      required:
      - type
      - title
      - status
      - code
      - detail
      properties:
        code:
          type: string
          description: A stable name for the kind of problem.
        detail:
          type: string
          description: What is wrong, and where.
        place:
          type: string
          description: 'The place by itself: a JSON pointer, a line and column, a parameter or a header.'
        status:
          type: integer
          format: int32
          minimum: 0
        title:
          type: string
          description: The name of the status.
        type:
          type: string
          description: 'Always `about:blank`: `code` tells problems apart.'
    Proof:
      type: string
      description: What the upper bound rests on.
      enum:
      - exact
      - numerical
    Prospect:
      type: object
      description: What one attacker or type might do against a strategy.
      required:
      - actions
      - names
      - count
      properties:
        actions:
          type: array
          items:
            type: integer
            minimum: 0
          description: |-
            The targets or actions that it takes in some equilibrium: at most 100, from the worst for
            the leader up. Abstaining is the action after the last target.
        count:
          type: integer
          description: How many there are in all.
          minimum: 0
        margin:
          type:
          - number
          - 'null'
          format: double
          description: How much more `follower_tolerance` would make it one, in the followers' own payoffs.
        names:
          type: array
          items:
            type: string
          description: Their names.
        next:
          type:
          - integer
          - 'null'
          description: The other action that is closest to being one of them; null if there is none.
          minimum: 0
        next_name:
          type:
          - string
          - 'null'
          description: Its name.
    Reading:
      type: object
      description: How a file was understood.
      required:
      - description
      - warnings
      properties:
        description:
          type: array
          items:
            type: string
          description: 'Sentences for a person: first the game''s size and its leader, then where its payoffs stood.'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: What is valid as it stands, and may not be what was meant.
    ResourceKind:
      type: object
      description: |-
        Units that each take one schedule, or stay idle. Give at most one of `schedules`, `targets` and
        `routes`. With none, a unit covers any one target.
      properties:
        count:
          type:
          - integer
          - 'null'
          format: int64
          description: How many units there are; 1 unless given.
          minimum: 0
        name:
          type:
          - string
          - 'null'
        routes:
          oneOf:
          - $ref: '#/components/schemas/Routes'
          - type: 'null'
        schedules:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Schedule'
        targets:
          type:
          - array
          - 'null'
          items:
            type: string
          description: Each of these targets alone is a schedule.
      additionalProperties: false
    Resources:
      oneOf:
      - type: integer
        format: int64
        minimum: 0
      - type: array
        items:
          $ref: '#/components/schemas/ResourceKind'
      description: The most that the coverage may sum to, or a list of kinds of resource.
    Revision:
      type: object
      description: |-
        The game of an earlier job, with changes. It has that job's options unless others are given, and
        starts from its strategy where that is still allowed.
      required:
      - from
      properties:
        from:
          type: string
          format: uuid
          description: The id of the earlier job.
        labels:
          oneOf:
          - $ref: '#/components/schemas/Labels'
          - type: 'null'
        options:
          oneOf:
          - $ref: '#/components/schemas/Options'
          - type: 'null'
        patch:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/PatchOperation'
          description: A JSON Patch (RFC 6902) on that job's game, as `/game` gives it.
        webhook:
          oneOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
      additionalProperties: false
    Routes:
      type: object
      description: |-
        A set of targets is a schedule if the shortest round trip through them, with `dwell` for each, is
        at most `length`.
      required:
      - base
      - length
      properties:
        base:
          $ref: '#/components/schemas/Base'
        cost:
          oneOf:
          - $ref: '#/components/schemas/Exact'
            description: The cost of each unit of travel; 0 unless given.
          - type: 'null'
        dwell:
          oneOf:
          - $ref: '#/components/schemas/Exact'
            description: 0 unless given.
          - type: 'null'
        length:
          $ref: '#/components/schemas/Exact'
      additionalProperties: false
    Samples:
      type: object
      description: Independent draws from a strategy.
      required:
      - samples
      - indices
      properties:
        assignments:
          type:
          - array
          - 'null'
          items:
            type: array
            items:
              $ref: '#/components/schemas/Assignment'
          description: 'With kinds of resource, the roster: for each draw, the schedule of each unit that is not idle.'
        indices:
          type: array
          items:
            type: array
            items:
              type: integer
              minimum: 0
          description: The same draws as indices, in rising order.
        samples:
          type: array
          items:
            type: array
            items:
              type: string
          description: For each draw, the name of the one action to play, or of each target to cover.
        seed:
          type:
          - integer
          - 'null'
          format: int64
          description: The seed, if one was given. Whoever knows it can predict the draws.
          minimum: 0
    SamplesRequest:
      type: object
      description: How to draw.
      properties:
        count:
          type:
          - integer
          - 'null'
          description: How many draws; 1 unless given.
          maximum: 100000
          minimum: 1
        seed:
          type:
          - integer
          - 'null'
          format: int64
          description: Makes the draws repeatable, and so predictable to whoever knows it.
          minimum: 0
      additionalProperties: false
      examples:
      - count: 7
    Schedule:
      oneOf:
      - $ref: '#/components/schemas/NamedSchedule'
      - type: array
        items:
          type: string
      description: 'Targets that one unit covers together: just their names, or with a name and a cost.'
    SecurityGame:
      type: object
      description: A defender who spreads resources over targets, against attackers who each pick one.
      required:
      - type
      - resources
      - targets
      - attackers
      properties:
        attackers:
          type: array
          items:
            $ref: '#/components/schemas/Attacker'
          minItems: 1
        constraints:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Constraint'
        edges:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Edge'
          description: The map for kinds that have routes.
        interaction:
          oneOf:
          - $ref: '#/components/schemas/Interaction'
          - type: 'null'
        resources:
          $ref: '#/components/schemas/Resources'
        targets:
          type: array
          items:
            $ref: '#/components/schemas/Target'
          minItems: 1
        title:
          type:
          - string
          - 'null'
        type:
          type: string
          pattern: ^security$
      additionalProperties: false
    Solution:
      type: object
      description: What a solve found.
      required:
      - termination
      - proof
      - leader
      - exact
      - names
      - warnings
      - stats
      properties:
        attained:
          type:
          - boolean
          - 'null'
          description: Whether some strategy earns `value`; null unless `termination` is `optimal`.
        cost:
          type:
          - number
          - 'null'
          format: double
          description: With kinds of resource, the expected cost. It has been taken off every value and bound.
        deployments:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Deployment'
          description: With kinds of resource, the lottery that gives exactly `strategy` and `cost`, likeliest first.
        exact:
          $ref: '#/components/schemas/ExactResult'
          description: The same numbers as fractions.
        gap:
          type:
          - number
          - 'null'
          format: double
          description: The upper bound minus the lower bound.
        leader:
          type: integer
          description: The leader's index. A defender comes after the attackers.
          minimum: 0
        limit_strategy:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: The point that ever better strategies approach; null if the supremum is attained.
        lower_bound:
          type:
          - number
          - 'null'
          format: double
          description: At most the supremum.
        names:
          $ref: '#/components/schemas/Names'
          description: The names that go with the indices.
        proof:
          $ref: '#/components/schemas/Proof'
          description: What the upper bound rests on.
        prospects:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Prospect'
          description: |-
            For each attacker or type, what it might do against `strategy`, and its margin to the next
            choice. Null in a normal-form game, or if a stopped run had no time to work it out.
        response:
          type:
          - array
          - 'null'
          items:
            type: integer
            minimum: 0
          description: The equilibrium that the concept picks at `strategy`, followers in player order.
        stats:
          $ref: '#/components/schemas/Stats'
          description: What the solve cost.
        strategy:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: 'The strategy to play: a probability for each action, or a coverage for each target.'
        strategy_value:
          type:
          - number
          - 'null'
          format: double
          description: What that strategy earns.
        termination:
          $ref: '#/components/schemas/Termination'
          description: Why the solve ended.
        upper_bound:
          type:
          - number
          - 'null'
          format: double
          description: At least the supremum.
        value:
          type:
          - number
          - 'null'
          format: double
          description: The supremum; null unless `termination` is `optimal`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: What to know before using the result.
    StatedAssignment:
      type: object
      description: A unit's schedule, by its name or its targets. `unit`, `cost` and `path` are not read.
      required:
      - resource
      properties:
        cost:
          type:
          - number
          - 'null'
          format: double
        path:
          type:
          - array
          - 'null'
          items:
            type: string
        resource:
          type: string
        schedule:
          type:
          - string
          - 'null'
        targets:
          type:
          - array
          - 'null'
          items:
            type: string
        unit:
          type:
          - integer
          - 'null'
          format: int64
          minimum: 0
      additionalProperties: false
    StatedDeployment:
      type: object
      description: A deployment with one of its two probabilities, or both.
      required:
      - assignments
      properties:
        assignments:
          type: array
          items:
            $ref: '#/components/schemas/StatedAssignment'
          description: One for each unit that is not idle.
        exact_probability:
          type:
          - string
          - 'null'
        probability:
          oneOf:
          - $ref: '#/components/schemas/Exact'
          - type: 'null'
      additionalProperties: false
    Stats:
      type: object
      description: What a solve cost.
      required:
      - nodes
      - read_seconds
      - solve_seconds
      properties:
        nodes:
          type: integer
          format: int64
          description: Nodes searched.
          minimum: 0
        read_seconds:
          type: number
          format: double
          description: Time spent reading the game; set by whoever read it.
        solve_seconds:
          type: number
          format: double
          description: Time spent solving.
    Status:
      type: string
      description: Where a job stands. The last three are final, and reaching a limit is `completed`.
      enum:
      - queued
      - running
      - completed
      - cancelled
      - failed
    Submission:
      oneOf:
      - $ref: '#/components/schemas/Envelope'
      - $ref: '#/components/schemas/Game'
      - $ref: '#/components/schemas/Revision'
      description: A game with its options and labels, a game alone, or a revision of an earlier job.
    Target:
      type: object
      description: A target, with the defender's payoffs from an attack on it.
      required:
      - covered
      - uncovered
      properties:
        covered:
          $ref: '#/components/schemas/Exact'
        max_coverage:
          oneOf:
          - $ref: '#/components/schemas/Exact'
          - type: 'null'
        min_coverage:
          oneOf:
          - $ref: '#/components/schemas/Exact'
          - type: 'null'
        name:
          type:
          - string
          - 'null'
        position:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: '`[x, y]`, for pictures only.'
          maxItems: 2
          minItems: 2
        uncovered:
          $ref: '#/components/schemas/Exact'
      additionalProperties: false
    Termination:
      type: string
      description: Why a solve ended.
      enum:
      - optimal
      - no_equilibrium
      - gap_reached
      - time_limit
      - node_limit
      - memory_limit
      - cancelled
      - restricted
    Warning:
      type: object
      description: Something that the user of a result should know.
      required:
      - code
      - message
      properties:
        code:
          type: string
          description: A stable name, such as `knife_edge`.
        message:
          type: string
          description: The same for a person.
    Webhook:
      type: object
      description: |-
        Where to POST `{"type", "timestamp", "data"}` at the end, signed as the Standard Webhooks
        specification says.
      required:
      - url
      - secret
      properties:
        secret:
          type: string
          description: '`whsec_` and then the key in base64. It is never given back.'
        url:
          type: string
          description: Its host must be among the server's `--webhook-hosts`.
      additionalProperties: false
  securitySchemes:
    api_key:
      type: http
      scheme: bearer
tags:
- name: jobs
- name: batches
- name: progress
- name: planning
- name: files
- name: operations
