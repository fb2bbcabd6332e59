FROM busybox
ENTRYPOINT ["sh", "-ec", "echo \"plugin says $PLUGIN_WORDS of $(cat $PLUGIN_FILE)\""]
