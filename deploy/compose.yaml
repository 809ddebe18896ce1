# The API, two workers and their Postgres on one machine. See docs/deployment.md.
name: firstmover

x-firstmover: &firstmover
  build: ..
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Time to hand running jobs back.
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:8080/readyz"]
    interval: 10s
    timeout: 8s
    start_period: 30s

# The password goes beside the URL, so that it needs no escaping.
x-database: &database
  DATABASE_URL: postgres://firstmover@postgres/firstmover
  PGPASSWORD: &password ${POSTGRES_PASSWORD:?set it in deploy/.env}

services:
  api:
    <<: *firstmover
    command: [serve]
    environment:
      <<: *database
      FIRSTMOVER_WORKERS: "0"
      FIRSTMOVER_API_KEYS: ${FIRSTMOVER_API_KEYS:?set it to owner:secret in deploy/.env}
      FIRSTMOVER_WEBHOOK_HOSTS: ${FIRSTMOVER_WEBHOOK_HOSTS:-}
    # The API speaks plain HTTP. Put a proxy with TLS between it and other machines.
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *firstmover
    command: [worker]
    environment:
      <<: *database
      FIRSTMOVER_WORKERS: "2"
    deploy:
      replicas: 2

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: firstmover
      POSTGRES_PASSWORD: *password
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that sets up a new volume answers on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, firstmover]
      interval: 2s
      start_period: 60s

volumes:
  postgres:
