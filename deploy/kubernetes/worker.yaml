# Solves jobs. It gives no replicas, since scaling.yaml decides them.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: firstmover-worker
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: firstmover
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: firstmover
        app.kubernetes.io/component: worker
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
        prometheus.io/path: /metrics
    spec:
      automountServiceAccountToken: false
      # The Service would otherwise add variables of its own among the program's settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: firstmover
          args: [worker]
          env:
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef: {name: firstmover, key: database-url}
            # Without this, a pod would start a solver for each core of its node.
            - {name: FIRSTMOVER_WORKERS, value: "2"}
            - {name: FIRSTMOVER_SEARCH_MEMORY, value: 2GiB}
            - {name: FIRSTMOVER_DATABASE_CONNECTIONS, value: "4"}
          ports:
            - {name: http, containerPort: 8080}
          # Nothing answers until the migrations have run.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          # This passes without Postgres: a restart would not bring it back.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 8
          # For each solver: a core, FIRSTMOVER_SEARCH_MEMORY, and 1 GiB for its game.
          resources:
            requests: {cpu: "2", memory: 6Gi}
            limits: {memory: 6Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
