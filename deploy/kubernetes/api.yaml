# Takes jobs and answers for them, and solves none.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: firstmover-api
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: firstmover
      app.kubernetes.io/component: api
  template:
    metadata:
      labels:
        app.kubernetes.io/name: firstmover
        app.kubernetes.io/component: api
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
        - name: api
          image: firstmover
          args: [serve]
          env:
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef: {name: firstmover, key: database-url}
            - name: FIRSTMOVER_API_KEYS
              valueFrom:
                secretKeyRef: {name: firstmover, key: api-keys}
            - {name: FIRSTMOVER_WORKERS, value: "0"}
            - {name: FIRSTMOVER_REQUEST_MEMORY, value: 4GiB}
            # The hosts that webhooks may call, with commas between. With none, they are refused.
            - {name: FIRSTMOVER_WEBHOOK_HOSTS, value: ""}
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
          # Requests keep coming until every node has heard that the pod is going.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
          # The limit is FIRSTMOVER_REQUEST_MEMORY and some room.
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 5Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: firstmover
spec:
  selector:
    app.kubernetes.io/name: firstmover
    app.kubernetes.io/component: api
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: firstmover-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: firstmover
      app.kubernetes.io/component: api
