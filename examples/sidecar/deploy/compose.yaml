# Written by `outrigger image`, which replaces this file.
services:
  zlib-sidecar:
    build:
      context: "."
      dockerfile: Containerfile
    image: zlib-sidecar:latest
    restart: unless-stopped
    init: true
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    tmpfs:
      - /tmp:mode=1777
    volumes:
      - sockets:/run/outrigger
    stop_grace_period: 15s
    healthcheck:
      test:
        - CMD
        - /app/outrigger-host
        - probe
      interval: 10s
      timeout: 5s
      start_period: 60s
  application:
    image: application:latest
    user: 65532:65532
    environment:
      ZLIB_ADDRESS: unix:/run/outrigger/zlib.sock
    volumes:
      - sockets:/run/outrigger
    depends_on:
      zlib-sidecar:
        condition: service_healthy
volumes:
  sockets:
    driver_opts:
      type: tmpfs
      device: tmpfs
      o: uid=65532,gid=65532,mode=0755
