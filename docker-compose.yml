# PostgreSQL, three coordinators and any number of workers, with mutual TLS, and the dashboard. See docs/deployment.md.
#
#   (umask 077; for name in POSTGRES_PASSWORD ACTORPORTFOLIO_TOKEN; do echo "$name=$(openssl rand -hex 24)"; done > .env)
#   docker compose build
#   docker compose up --detach --scale worker=4
#   docker compose run --rm client experiment run examples/paper.json

x-program: &program
  image: actorportfolio
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *program
  # `cluster leave` ends a node with 0, and it must stay away. `always` and `unless-stopped` would bring it back.
  restart: on-failure
  # SIGTERM drains a node, which takes longer when others are away.
  stop_grace_period: 45s
  volumes: ["node-certificates:/certs/node:ro"]

x-coordinator: &coordinator
  <<: *node
  environment:
    ACTORPORTFOLIO_TLS: /certs/node
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env, as docs/deployment.md shows.}
  depends_on:
    certificates: { condition: service_completed_successfully }
    database: { condition: service_healthy }

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: actorportfolio
      POSTGRES_DB: actorportfolio
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env, as docs/deployment.md shows.}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that sets up a new volume answers on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=actorportfolio]
      interval: 2s
      retries: 60

  # Runs once. It also builds the image that the other services use.
  certificates:
    <<: *program
    build: { context: ., dockerfile: docker/Dockerfile }
    entrypoint: [sh, /usr/local/lib/actorportfolio/make-certificates.sh]
    volumes: ["authority:/certs/authority", "node-certificates:/certs/node", "client-certificates:/certs/client"]
    healthcheck: { disable: true }

  # A coordinator goes by its name, which outlasts its container's address.
  coordinator1:
    <<: *coordinator
    command: [node, --config, /etc/actorportfolio/coordinator.json, --advertise, coordinator1]

  coordinator2:
    <<: *coordinator
    command: [node, --config, /etc/actorportfolio/coordinator.json, --advertise, coordinator2]

  coordinator3:
    <<: *coordinator
    command: [node, --config, /etc/actorportfolio/coordinator.json, --advertise, coordinator3]

  worker:
    <<: *node
    command: [node, --config, /etc/actorportfolio/worker.json, --threads, "${WORKER_THREADS:-1}"]
    environment:
      ACTORPORTFOLIO_TLS: /certs/node
    depends_on:
      certificates: { condition: service_completed_successfully }

  # The dashboard, the API and the metrics. It has no TLS, so its port is published on the host's loopback alone.
  dashboard:
    <<: *program
    restart: on-failure
    command: [serve, --http, "0.0.0.0:4080", --insecure, --allow-host, dashboard,
              --cluster, "coordinator1,coordinator2,coordinator3"]
    ports: ["127.0.0.1:4080:4080"]
    environment:
      ACTORPORTFOLIO_TLS: /certs/client
      # Left empty, it stops this service alone. The server never makes a token here, which would end up in the log.
      ACTORPORTFOLIO_TOKEN: ${ACTORPORTFOLIO_TOKEN:-}
      ACTORPORTFOLIO_READ_TOKEN: ${ACTORPORTFOLIO_READ_TOKEN:-}
    volumes: ["client-certificates:/certs/client:ro"]
    depends_on:
      certificates: { condition: service_completed_successfully }
    healthcheck:
      # The image has no curl.
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/4080 &&
          printf 'GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3 && grep -q '200 OK' <&3

  # For `docker compose run`: adds --cluster to a command, and reads its files from STUDIES.
  client:
    <<: *program
    profiles: [client]
    entrypoint: [sh, -c, 'exec actorportfolio "$$@" --cluster coordinator1,coordinator2,coordinator3', actorportfolio]
    command: [cluster, show]
    environment:
      ACTORPORTFOLIO_TLS: /certs/client
    working_dir: /studies
    volumes: ["client-certificates:/certs/client:ro", "${STUDIES:-.}:/studies:ro"]
    healthcheck: { disable: true }

volumes:
  database:
  authority:
  node-certificates:
  client-certificates:
