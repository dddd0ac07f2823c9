# Alert rules for the metrics of `sip-rights watch`. docs/operation.md says what to do about each.
groups:
  - name: sip-rights
    rules:
      - alert: SipRightsSilent
        # Half an hour also suits the timer, which makes a pass every quarter of an hour.
        expr: time() - sip_rights_last_pass_timestamp_seconds > 1800
        labels:
          severity: critical
        annotations:
          summary: The watcher has not looked at its inbox for half an hour.

      - alert: SipRightsMetricsMissing
        expr: absent(sip_rights_last_pass_timestamp_seconds)
        for: 30m
        labels:
          severity: critical
        annotations:
          summary: No watcher reports any metrics.

      - alert: SipRightsPaused
        expr: sip_rights_paused == 1
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: The work pauses, because the output folder has gone or a source is faulty.

      - alert: SipRightsDeliveryWaiting
        expr: sip_rights_oldest_waiting_seconds > 6 * 3600
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A delivery has been in the inbox for more than six hours.

      - alert: SipRightsMoveStuck
        expr: sip_rights_stuck_moves > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: An original cannot leave the inbox.

      - alert: SipRightsNoWorker
        expr: sip_rights_workers == 0 and sip_rights_queue_length > 0 and sip_rights_paused == 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: Deliveries are waiting, and no worker is alive or Redis is down.

      - alert: SipRightsHookFailing
        expr: sip_rights_hooks_pending > 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: Hooks have been pending for an hour.
