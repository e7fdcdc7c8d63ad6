# Written by `outrigger image`, which replaces this file.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: zlib-application
  labels:
    app.kubernetes.io/name: zlib-application
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: zlib-application
  template:
    metadata:
      labels:
        app.kubernetes.io/name: zlib-application
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      initContainers:
        - name: zlib-sidecar
          image: zlib-sidecar:latest
          imagePullPolicy: IfNotPresent
          restartPolicy: Always
          volumeMounts:
            - name: sockets
              mountPath: /run/outrigger
            - name: tmp
              mountPath: /tmp
          startupProbe:
            exec:
              command:
                - /app/outrigger-host
                - probe
            timeoutSeconds: 5
            periodSeconds: 1
            failureThreshold: 60
          readinessProbe:
            exec:
              command:
                - /app/outrigger-host
                - probe
            timeoutSeconds: 5
            periodSeconds: 10
            failureThreshold: 1
          livenessProbe:
            exec:
              command:
                - /app/outrigger-host
                - probe
            timeoutSeconds: 5
            periodSeconds: 10
            failureThreshold: 3
          resources:
            requests:
              cpu: 100m
              memory: 64Mi
            limits:
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
      containers:
        - name: application
          image: application:latest
          env:
            - name: ZLIB_ADDRESS
              value: unix:/run/outrigger/zlib.sock
          volumeMounts:
            - name: sockets
              mountPath: /run/outrigger
          resources:
            requests:
              cpu: 100m
              memory: 128Mi
            limits:
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
      volumes:
        - name: sockets
          emptyDir:
            medium: Memory
        - name: tmp
          emptyDir: {}
