FROM node:20-bookworm AS build
WORKDIR /source
COPY . .
RUN npm ci && npm pack --pack-destination /tmp && npm install --prefix /opt/carrel /tmp/carrel-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/carrel /opt/carrel
RUN install -d -m 0700 -o node -g node /data
ENV PATH=/opt/carrel/node_modules/.bin:$PATH
USER node
# Commands use ./data by default, which is then the volume.
WORKDIR /
VOLUME /data
EXPOSE 8080 2222
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8080/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["carrel", "serve", "--host", "0.0.0.0"]
