# Set `image` to where you pushed it, and make the token first:
#   kubectl create secret generic filond --from-file=token
apiVersion: apps/v1
kind: Deployment
metadata:
  name: filond
spec:
  selector:
    matchLabels: {app: filond}
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  template:
    metadata:
      labels: {app: filond}
    spec:
      automountServiceAccountToken: false
      # Otherwise the Service below would set FILOND_PORT to a URL.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30  # over the pause, --shutdown-seconds and one more
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: filond
          image: filond:1.2.0
          args:
            - --port=8080
            - --threads=2
            - --cache-mb=256
            - --max-memory-mb=1024
            - --shutdown-seconds=20
            - --token-file=/run/filond/token
          ports:
            - {name: http, containerPort: 8080}
          resources:  # the memory is the two budgets, and 256 MB for the rest
            requests: {cpu: "2", memory: 1536Mi}
            limits: {cpu: "2", memory: 1536Mi}
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 3
          lifecycle:
            preStop:  # the Service takes a moment to stop sending
              exec: {command: [sleep, "5"]}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: token, mountPath: /run/filond, readOnly: true}
      volumes:
        - name: token
          secret: {secretName: filond}
---
apiVersion: v1
kind: Service
metadata:
  name: filond
spec:
  selector: {app: filond}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: filond
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: filond}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
