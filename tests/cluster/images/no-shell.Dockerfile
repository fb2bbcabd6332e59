FROM busybox
RUN rm /bin/sh
ENTRYPOINT ["echo", "no shell here"]
