# KEDA keeps one worker pod for every two unfinished jobs.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: firstmover-worker
spec:
  scaleTargetRef:
    name: firstmover-worker
  minReplicaCount: 1
  # With the API and a rollout, this many stay within the 100 connections of a default Postgres.
  maxReplicaCount: 8
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A pod that is removed hands its jobs back, and their searches start again.
        scaleDown:
          stabilizationWindowSeconds: 600
  triggers:
    - type: postgresql
      metadata:
        # Running jobs are in this table too. Without them, busy pods would look unneeded.
        query: SELECT count(*) FROM queue
        # The FIRSTMOVER_WORKERS of a pod.
        targetQueryValue: "2"
      authenticationRef:
        name: firstmover-database
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: firstmover-database
spec:
  secretTargetRef:
    - {parameter: connection, name: firstmover, key: database-url}
