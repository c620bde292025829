# A team store for probe: see docs/team-store.md.
services:
  postgres:
    image: pgvector/pgvector:pg18
    restart: unless-stopped
    # Searches are fast while the HNSW index fits in memory. Each running probe keeps up to three connections.
    command: postgres -c shared_buffers=1GB -c maintenance_work_mem=1GB -c max_connections=300
    shm_size: 1gb
    environment:
      POSTGRES_DB: probe
      POSTGRES_PASSWORD: ${ADMIN_PASSWORD:?set it in .env}
      CI_PASSWORD: ${CI_PASSWORD:?set it in .env}
      LAPTOPS_PASSWORD: ${LAPTOPS_PASSWORD:?set it in .env}
    ports:
      # This server has no TLS. Set LISTEN_ADDRESS only to an address on a private network or a VPN.
      - ${LISTEN_ADDRESS:-127.0.0.1}:5432:5432
    volumes:
      - data:/var/lib/postgresql
      - ./roles.sql:/docker-entrypoint-initdb.d/roles.sql:ro
    healthcheck:
      # Over TCP, since the server that runs roles.sql listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=postgres, --dbname=probe]
      interval: 5s
      retries: 12

volumes:
  data:
