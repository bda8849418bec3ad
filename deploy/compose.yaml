# Cairn with Prometheus beside it. docs/deploying.md says how to make the two secrets.
name: cairn
services:
  cairn:
    build: ..
    environment:
      CAIRN_TOKENS: /run/secrets/tokens
    secrets: [tokens]
    ports: ["7411:7411"]
    volumes: ["store:/var/lib/cairn"]
    tmpfs: [/tmp]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ulimits:
      nofile: 20000
    stop_grace_period: 30s
    restart: unless-stopped
  prometheus:
    image: prom/prometheus:v2.53.0
    secrets: [metrics-token]
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "metrics:/prometheus"]
    restart: unless-stopped
secrets:
  tokens: {file: secrets/tokens}
  metrics-token: {file: secrets/metrics-token}
volumes:
  store:
  metrics:
