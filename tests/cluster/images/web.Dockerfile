FROM busybox
ENTRYPOINT ["sh", "-ec", "mkdir -p /tmp/site; echo \"$GREETING\" >/tmp/site/index.html; exec httpd -f -p 8080 -h /tmp/site"]
