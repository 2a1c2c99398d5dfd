# Prometheus alert rules for Holdfast, scraped as the job "holdfast". docs/operating/alerts.md says what each
# means and what to do. Series that every daemon reads from the database are joined with max.
groups:
  - name: holdfast
    rules:
      - alert: HoldfastDown
        expr: up{job="holdfast"} == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "Prometheus cannot scrape {{ $labels.instance }}."}
      - alert: HoldfastDependencyDown
        expr: holdfast_dependency_up == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} is not ready because of: {{ $labels.dependency }}."}
      - alert: HoldfastMetricsStale
        expr: holdfast_sample_age_seconds > 300
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} cannot read the shared series from the database."}
      - alert: HoldfastChainHalted
        expr: max by (job, chain) (holdfast_chain_halted) == 1
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.chain }} is halted: nothing is read, settled or deleted."}
      - alert: HoldfastChainNotRead
        expr: max by (job, chain) (holdfast_chain_poll_age_seconds) > 300
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.chain }} is not being read, so new payments are not seen."}
      - alert: HoldfastChainLagging
        expr: max by (job, chain) (holdfast_chain_lag_seconds) > 3600
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "What is read and final on {{ $labels.chain }} is over an hour old."}
      - alert: HoldfastRetirementEnded
        expr: |
          max by (job, chain) (max_over_time(holdfast_chain_retired[1d])) == 1
          and max by (job, chain) (holdfast_chain_retired) == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.chain }} was retired and is followed again."}
      - alert: HoldfastDigestMismatch
        expr: sum by (job, chain) (increase(holdfast_chain_digest_mismatches_total[15m])) > 5
        labels: {severity: warning}
        annotations: {summary: "A provider of {{ $labels.chain }} sends logs that disagree with the contract."}
      - alert: HoldfastSenderFailing
        expr: sum by (job, loop) (increase(holdfast_loop_failures_total{loop=~"(sender of|anchoring on) .*"}[5m])) > 0
        for: 15m
        labels: {severity: critical}
        annotations: {summary: "The {{ $labels.loop }} cannot send its transactions."}
      - alert: HoldfastLoopFailing
        expr: sum by (job, loop) (increase(holdfast_loop_failures_total{loop!~"(sender of|anchoring on|follower of) .*"}[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "The loop '{{ $labels.loop }}' keeps failing."}
      - alert: HoldfastSettlementStuck
        expr: max by (job, chain) (holdfast_settlement_oldest_seconds) > 7200
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A payment on {{ $labels.chain }} was decided over 2 hours ago and is not settled."}
      - alert: HoldfastEscrowAgeing
        expr: max by (job, chain) (holdfast_escrow_oldest_seconds) > 86400
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "A payment has been in escrow on {{ $labels.chain }} for over a day."}
      - alert: HoldfastOperatorGasLow
        expr: min by (job, chain) (holdfast_operator_gas) < 0.01
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The key for {{ $labels.chain }} is running out of coin for fees."}
      - alert: HoldfastRefundsOwed
        expr: |
          max by (job, chain) (holdfast_refunds_owed)
          > (
            max by (job, chain) (max_over_time(holdfast_refunds_owed[1h] offset 1d))
            or max by (job, chain) (holdfast_refunds_owed) * 0
          )
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "More refunds are owed on {{ $labels.chain }} than a day ago."}
      - alert: HoldfastQueueStuck
        expr: |
          max by (job) (holdfast_queue_oldest_seconds) > 7200
          unless max by (job) (max_over_time(holdfast_maintenance[30m])) == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Work has been in the keeper's queue for over 2 hours."}
      - alert: HoldfastPinsFailing
        expr: |
          sum by (job) (increase(holdfast_pin_failures_total{reason="UNAVAILABLE"}[2h])) > 5
          and sum by (job) (increase(holdfast_pins_total[2h])) == 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Fetches time out and none succeeds."}
      - alert: HoldfastDamageFound
        expr: sum by (job, copy) (increase(holdfast_audit_damage_total[1h])) > 0
        labels: {severity: warning}
        annotations: {summary: "Audits found a missing or corrupt {{ $labels.copy }} copy."}
      - alert: HoldfastAuditsIncomplete
        expr: |
          sum by (job) (increase(holdfast_audits_total{result="incomplete"}[1h]))
          > sum by (job) (increase(holdfast_audits_total{result="passed"}[1h]))
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "Most audits cannot check every copy."}
      - alert: HoldfastProviderFailing
        expr: min by (job, kind, provider) (holdfast_provider_failing) == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "The {{ $labels.kind }} {{ $labels.provider }} is failing."}
      - alert: HoldfastCapacityLow
        expr: max by (job) (holdfast_capacity_used_ratio) > 0.8
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Storage is over 80% full."}
      - alert: HoldfastMaintenanceLong
        expr: max by (job) (holdfast_maintenance) == 1
        for: 6h
        labels: {severity: warning}
        annotations: {summary: "Maintenance has been on for 6 hours."}
      - alert: HoldfastGatewaySlow
        expr: histogram_quantile(0.95, sum by (job, instance, le) (rate(holdfast_gateway_seconds_bucket[5m]))) > 2
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "The gateway of {{ $labels.instance }} is slow."}
      - alert: HoldfastWebhookFailing
        expr: max by (job, webhook) (holdfast_webhook_oldest_seconds) > 900
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Webhook {{ $labels.webhook }} has not taken an event for 15 minutes."}
      - alert: HoldfastWebhookAbandoned
        expr: sum by (job, webhook) (increase(holdfast_webhook_abandoned_total[1h])) > 0
        labels: {severity: critical}
        annotations: {summary: "Events for webhook {{ $labels.webhook }} were given up."}
      - alert: HoldfastDatabasePoolFull
        expr: hikaricp_connections_pending{job="holdfast"} > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Work on {{ $labels.instance }} waits for database connections."}
      - alert: HoldfastMemoryShort
        expr: rate(jvm_gc_collection_seconds_total{job="holdfast"}[5m]) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} spends over a quarter of its time collecting garbage."}
