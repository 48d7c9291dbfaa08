FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/take-control \
 && /opt/take-control/bin/pip install --no-cache-dir --constraint constraints.txt '.[redis]'

FROM python:3.11-slim
COPY --from=build /opt/take-control /opt/take-control
ENV PATH=/opt/take-control/bin:$PATH \
    TAKE_CONTROL_HOST=0.0.0.0 \
    PORT=8050 \
    TAKE_CONTROL_CACHE_DIR=/tmp/take-control
USER 10001:10001
EXPOSE 8050
HEALTHCHECK --start-period=20s CMD ["python", "-c", "import os, urllib.request as r; r.urlopen('http://127.0.0.1:%s/healthz' % (p if (p := os.environ.get('TAKE_CONTROL_PORT', '')).isdigit() else os.environ['PORT']), timeout=5)"]
CMD ["take-control", "serve"]
