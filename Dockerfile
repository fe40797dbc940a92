FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm pack --pack-destination /tmp

FROM node:20-bookworm-slim
COPY --from=build /tmp/railquota-*.tgz /tmp/
RUN npm install --global --no-audit --no-fund /tmp/railquota-*.tgz \
  && rm -rf /tmp/railquota-*.tgz /root/.npm \
  && install -d -o node -g node /data
USER node
ENV HOST=0.0.0.0 RAILQUOTA_DATA=/data
VOLUME /data
EXPOSE 3000
ENTRYPOINT ["railquota"]
CMD ["start"]
