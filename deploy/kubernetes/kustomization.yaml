# Needs KEDA, a Postgres, and the Secret `firstmover`. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: firstmover
resources:
  - api.yaml
  - worker.yaml
  - scaling.yaml
images:
  - name: firstmover
    newName: registry.example.org/firstmover
    newTag: 0.1.1
