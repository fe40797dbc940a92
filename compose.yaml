# POSTGRES_PASSWORD=… docker compose up. The password goes into a URL, so use letters and digits.
x-railquota: &railquota
  build: .
  init: true
  restart: unless-stopped
  depends_on:
    postgres: { condition: service_healthy }
  environment:
    DATABASE_URL: postgresql://railquota:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/railquota
    RAILQUOTA_PUBLIC_URL: ${RAILQUOTA_PUBLIC_URL:-http://localhost:3000}

services:
  app:
    <<: *railquota
    ports: ["3000:3000"]
    volumes: ["data:/data"]
  worker:
    <<: *railquota
    command: worker
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: railquota
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username railquota
      interval: 3s
      retries: 20

volumes:
  data:
  postgres:
