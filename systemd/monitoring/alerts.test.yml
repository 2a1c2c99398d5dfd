# Run with `promtool test rules`. Each alert is quiet through a healthy hour, and fires on the fault.
rule_files: [alerts.yml]
evaluation_interval: 20m
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="holdfast",instance="a"}', values: 1x60 0x180}
    alert_rule_test:
      - {alertname: HoldfastDown, eval_time: 1h}
      - alertname: HoldfastDown
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, instance: a}
            exp_annotations: {summary: "Prometheus cannot scrape a."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_dependency_up{job="holdfast",instance="a",dependency="ipfs"}', values: 1x60 0x180}
    alert_rule_test:
      - {alertname: HoldfastDependencyDown, eval_time: 1h}
      - alertname: HoldfastDependencyDown
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, instance: a, dependency: ipfs}
            exp_annotations: {summary: "a is not ready because of: ipfs."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_sample_age_seconds{job="holdfast",instance="a"}', values: 10x60 10+60x180}
    alert_rule_test:
      - {alertname: HoldfastMetricsStale, eval_time: 1h}
      - alertname: HoldfastMetricsStale
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, instance: a}
            exp_annotations: {summary: "a cannot read the shared series from the database."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_chain_halted{job="holdfast",instance="a",chain="base"}', values: 0x60 1x180}
    alert_rule_test:
      - {alertname: HoldfastChainHalted, eval_time: 1h}
      - alertname: HoldfastChainHalted
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, chain: base}
            exp_annotations: {summary: "base is halted: nothing is read, settled or deleted."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_chain_poll_age_seconds{job="holdfast",instance="a",chain="base"}', values: 2x60 2+60x180}
    alert_rule_test:
      - {alertname: HoldfastChainNotRead, eval_time: 1h}
      - alertname: HoldfastChainNotRead
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, chain: base}
            exp_annotations: {summary: "base is not being read, so new payments are not seen."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_chain_lag_seconds{job="holdfast",instance="a",chain="base"}', values: 900x60 900+60x180}
    alert_rule_test:
      - {alertname: HoldfastChainLagging, eval_time: 1h}
      - alertname: HoldfastChainLagging
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, chain: base}
            exp_annotations: {summary: "What is read and final on base is over an hour old."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_chain_digest_mismatches_total{job="holdfast",instance="a",chain="base"}', values: 0x20 1x40 1+1x180}
    alert_rule_test:
      - {alertname: HoldfastDigestMismatch, eval_time: 1h}
      - alertname: HoldfastDigestMismatch
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, chain: base}
            exp_annotations: {summary: "A provider of base sends logs that disagree with the contract."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_loop_failures_total{job="holdfast",instance="a",loop="sender of base"}', values: 0x20 1x40 1+12x180}
    alert_rule_test:
      - {alertname: HoldfastSenderFailing, eval_time: 1h}
      - alertname: HoldfastSenderFailing
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, loop: sender of base}
            exp_annotations: {summary: "The sender of base cannot send its transactions."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_loop_failures_total{job="holdfast",instance="a",loop="bookkeeper"}', values: 0x20 1x40 1+12x180}
    alert_rule_test:
      - {alertname: HoldfastLoopFailing, eval_time: 1h}
      - alertname: HoldfastLoopFailing
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, loop: bookkeeper}
            exp_annotations: {summary: "The loop 'bookkeeper' keeps failing."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_settlement_oldest_seconds{job="holdfast",instance="a",chain="base"}', values: 600x60 600+60x180}
    alert_rule_test:
      - {alertname: HoldfastSettlementStuck, eval_time: 1h}
      - alertname: HoldfastSettlementStuck
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, chain: base}
            exp_annotations: {summary: "A payment on base was decided over 2 hours ago and is not settled."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_escrow_oldest_seconds{job="holdfast",instance="a",chain="base"}', values: 80000x60 80000+60x180}
    alert_rule_test:
      - {alertname: HoldfastEscrowAgeing, eval_time: 1h}
      - alertname: HoldfastEscrowAgeing
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, chain: base}
            exp_annotations: {summary: "A payment has been in escrow on base for over a day."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_operator_gas{job="holdfast",instance="a",chain="base"}', values: NaN NaN 1x58 0.001x180}
    alert_rule_test:
      - {alertname: HoldfastOperatorGasLow, eval_time: 1h}
      - alertname: HoldfastOperatorGasLow
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, chain: base}
            exp_annotations: {summary: "The key for base is running out of coin for fees."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_refunds_owed{job="holdfast",instance="a",chain="base"}', values: 0x60 1x1800}
    alert_rule_test:
      - {alertname: HoldfastRefundsOwed, eval_time: 1h}
      - alertname: HoldfastRefundsOwed
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, chain: base}
            exp_annotations: {summary: "More refunds are owed on base than a day ago."}
      - {alertname: HoldfastRefundsOwed, eval_time: 26h}
  - interval: 1m
    input_series:
      - {series: 'holdfast_queue_oldest_seconds{job="holdfast",instance="a"}', values: 600x60 600+60x180}
      - {series: 'holdfast_maintenance{job="holdfast",instance="a"}', values: 0x240}
    alert_rule_test:
      - {alertname: HoldfastQueueStuck, eval_time: 1h}
      - alertname: HoldfastQueueStuck
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast}
            exp_annotations: {summary: "Work has been in the keeper's queue for over 2 hours."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_pin_failures_total{job="holdfast",instance="a",reason="UNAVAILABLE"}', values: 0x60 0+1x180}
      - {series: 'holdfast_pins_total{job="holdfast",instance="a"}', values: 3x240}
    alert_rule_test:
      - {alertname: HoldfastPinsFailing, eval_time: 1h}
      - alertname: HoldfastPinsFailing
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast}
            exp_annotations: {summary: "Fetches time out and none succeeds."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_audit_damage_total{job="holdfast",instance="a",copy="archive"}', values: 0x200 1x40}
    alert_rule_test:
      - {alertname: HoldfastDamageFound, eval_time: 1h}
      - alertname: HoldfastDamageFound
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, copy: archive}
            exp_annotations: {summary: "Audits found a missing or corrupt archive copy."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_audits_total{job="holdfast",instance="a",result="incomplete"}', values: 0x60 0+5x180}
      - {series: 'holdfast_audits_total{job="holdfast",instance="a",result="passed"}', values: 0+5x60 300x180}
    alert_rule_test:
      - {alertname: HoldfastAuditsIncomplete, eval_time: 1h}
      - alertname: HoldfastAuditsIncomplete
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast}
            exp_annotations: {summary: "Most audits cannot check every copy."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_provider_failing{job="holdfast",instance="a",kind="archive",provider="storj"}', values: 0x60 1x180}
    alert_rule_test:
      - {alertname: HoldfastProviderFailing, eval_time: 1h}
      - alertname: HoldfastProviderFailing
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, kind: archive, provider: storj}
            exp_annotations: {summary: "The archive storj is failing."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_capacity_used_ratio{job="holdfast",instance="a"}', values: 0.5x60 0.85x180}
    alert_rule_test:
      - {alertname: HoldfastCapacityLow, eval_time: 1h}
      - alertname: HoldfastCapacityLow
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast}
            exp_annotations: {summary: "Storage is over 80% full."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_maintenance{job="holdfast",instance="a"}', values: 0x60 1x480}
    alert_rule_test:
      - {alertname: HoldfastMaintenanceLong, eval_time: 1h}
      - alertname: HoldfastMaintenanceLong
        eval_time: 8h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast}
            exp_annotations: {summary: "Maintenance has been on for 6 hours."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_gateway_seconds_bucket{job="holdfast",instance="a",le="1"}', values: 0+100x60 6000x180}
      - {series: 'holdfast_gateway_seconds_bucket{job="holdfast",instance="a",le="5"}', values: 0+100x240}
      - {series: 'holdfast_gateway_seconds_bucket{job="holdfast",instance="a",le="+Inf"}', values: 0+100x240}
    alert_rule_test:
      - {alertname: HoldfastGatewaySlow, eval_time: 1h}
      - alertname: HoldfastGatewaySlow
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, instance: a}
            exp_annotations: {summary: "The gateway of a is slow."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_webhook_oldest_seconds{job="holdfast",instance="a",webhook="billing"}', values: 0x60 0+60x180}
    alert_rule_test:
      - {alertname: HoldfastWebhookFailing, eval_time: 1h}
      - alertname: HoldfastWebhookFailing
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, webhook: billing}
            exp_annotations: {summary: "Webhook billing has not taken an event for 15 minutes."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_webhook_abandoned_total{job="holdfast",instance="a",webhook="billing"}', values: 0x200 1x40}
    alert_rule_test:
      - {alertname: HoldfastWebhookAbandoned, eval_time: 1h}
      - alertname: HoldfastWebhookAbandoned
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, webhook: billing}
            exp_annotations: {summary: "Events for webhook billing were given up."}
  - interval: 1m
    input_series:
      - {series: 'hikaricp_connections_pending{job="holdfast",instance="a"}', values: 0x60 4x180}
    alert_rule_test:
      - {alertname: HoldfastDatabasePoolFull, eval_time: 1h}
      - alertname: HoldfastDatabasePoolFull
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, instance: a}
            exp_annotations: {summary: "Work on a waits for database connections."}
  - interval: 1m
    input_series:
      - {series: 'jvm_gc_collection_seconds_total{job="holdfast",instance="a"}', values: 0+1x60 60+30x180}
    alert_rule_test:
      - {alertname: HoldfastMemoryShort, eval_time: 1h}
      - alertname: HoldfastMemoryShort
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, instance: a}
            exp_annotations: {summary: "a spends over a quarter of its time collecting garbage."}
  - name: Maintenance holds the queue on purpose
    interval: 1m
    input_series:
      - {series: 'holdfast_queue_oldest_seconds{job="holdfast",instance="a"}', values: 0+60x240}
      - {series: 'holdfast_maintenance{job="holdfast",instance="a"}', values: 1x240}
    alert_rule_test:
      - {alertname: HoldfastQueueStuck, eval_time: 4h}
  - name: Two daemons raise one alert for what they share
    interval: 1m
    input_series:
      - {series: 'holdfast_escrow_oldest_seconds{job="holdfast",instance="a",chain="base"}', values: 90000x20}
      - {series: 'holdfast_escrow_oldest_seconds{job="holdfast",instance="b",chain="base"}', values: 90000x20}
    alert_rule_test:
      - alertname: HoldfastEscrowAgeing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: holdfast, chain: base}
            exp_annotations: {summary: "A payment has been in escrow on base for over a day."}
  - interval: 1m
    input_series:
      - {series: 'holdfast_chain_retired{job="holdfast",instance="a",chain="base"}', values: 0x30 1x90 0x120}
    alert_rule_test:
      - {alertname: HoldfastRetirementEnded, eval_time: 1h}
      - alertname: HoldfastRetirementEnded
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning, job: holdfast, chain: base}
            exp_annotations: {summary: "base was retired and is followed again."}
