name: carrel

services:
  carrel:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      # For a proxy on this machine, which speaks HTTPS.
      - 127.0.0.1:8080:8080
      - 2222:2222
    volumes:
      - data:/data

volumes:
  data:
