FROM python:3.12-slim

COPY . /tmp/source
RUN pip install --no-cache-dir --constraint /tmp/source/constraints.txt /tmp/source \
    && rm -r /tmp/source \
    && useradd --create-home --uid 1000 dogpop \
    && install -d -o dogpop -g dogpop /data

USER dogpop
WORKDIR /home/dogpop
ENV DOGPOP_DATA=/data DOGPOP_REQUIRE_SIGN_IN=1
VOLUME /data
EXPOSE 8501

HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8501/_stcore/health', timeout=8)"]
ENTRYPOINT ["dogpop"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8501", "--no-browser"]
