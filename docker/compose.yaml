# Three replicas behind HAProxy, on https://localhost:8443. It needs two files beside this one:
# filon.pem (a certificate and its key) and token. See docs/running.md.
x-replica: &replica
  image: filond
  pull_policy: never
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  secrets: [token]
  environment:
    FILOND_TOKEN_FILE: /run/secrets/token
    FILOND_CACHE_MB: "256"
    FILOND_MAX_MEMORY_MB: "1024"
    FILOND_SHUTDOWN_SECONDS: "8"
  mem_limit: 1536m  # the two budgets, and 256 MB for the rest
  stop_grace_period: 10s

services:
  filond-1:
    <<: *replica
    build: {context: .., dockerfile: docker/Dockerfile}
  filond-2: *replica
  filond-3: *replica
  proxy:
    image: haproxy:2.8
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    depends_on: [filond-1, filond-2, filond-3]
    ports: ["8443:8443"]
    secrets: [certificate]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]

secrets:
  certificate: {file: ./filon.pem}
  token: {file: ./token}
