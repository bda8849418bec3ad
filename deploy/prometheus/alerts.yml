groups:
  - name: cairn
    rules:
      - alert: CairnDown
        expr: up{job="cairn"} == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: Cairn does not answer, so robots get no paths.
      - alert: CairnStorageFailing
        expr: increase(cairn_storage_failures_total[5m]) > 0
        labels: {severity: page}
        annotations:
          summary: The store cannot be written, so closures and maps are refused. Is the disk full?
      - alert: CairnOverloaded
        expr: min_over_time(cairn_queue_depth{queue!="job"}[2m]) > 100
        labels: {severity: page}
        annotations:
          summary: Requests keep waiting for a {{ $labels.queue }} worker.
      - alert: CairnSlowPaths
        expr: >
          histogram_quantile(0.99, sum by (instance, le)
            (rate(cairn_request_duration_seconds_bucket{route="/v1/scenes/*/path"}[5m]))) > 1
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: One path in a hundred takes over a second.
      - alert: CairnPathStopped
        expr: increase(cairn_paths_stopped_total[1h]) > 0
        labels: {severity: ticket}
        annotations:
          summary: The final check stopped a path of {{ $labels.planner }}. No robot got it; the log has the request.
      - alert: CairnBuildFailed
        expr: increase(cairn_builds_total{result="failed"}[15m]) > 0
        labels: {severity: ticket}
        annotations:
          summary: A roadmap of {{ $labels.planner }} could not be built. /v1/jobs has the cause.
      - alert: CairnCacheTooSmall
        expr: rate(cairn_cache_evictions_total[15m]) > 0.1
        for: 15m
        labels: {severity: ticket}
        annotations:
          summary: Roadmaps are let go and loaded again all the time. Raise --memory-mb.
