# packaging/release sets the variables.
name: faceplate
version: ${VERSION}
arch: ${ARCH}
section: comm
priority: optional
maintainer: Faceplate <faceplate@faceplate.invalid>
description: |-
  serial operator terminal in software
  Faceplate behaves like a Beijer QTERM-II, QTERM-IV or P40, a grifo QTP 4x6,
  an AMiT APT1000G or a Custom KUBE DL, so that a machine or a till runs against
  it unchanged. It shows the panels on a web page, and also speaks the host's
  side of their protocols. It is not a safety device.
depends: [adduser, init-system-helpers]
recommends: [ca-certificates]
suggests: [cage, chromium, curl, xwayland] # for the kiosk
umask: 0o022

contents:
  - {src: "${STAGE}/faceplate", dst: /usr/bin/faceplate, expand: true}
  - {src: internal/tool/install/files/faceplate-check, dst: /usr/sbin/faceplate-check, file_info: {mode: 0o755}}
  - {src: internal/tool/install/files/faceplate-kiosk, dst: /usr/libexec/faceplate-kiosk, file_info: {mode: 0o755}}
  - {src: packaging/faceplate.toml, dst: /etc/faceplate/faceplate.toml, type: config, file_info: {mode: 0o644}}
  - {src: internal/tool/install/files/*.service, dst: /usr/lib/systemd/system/, file_info: {mode: 0o644}}
  - {src: "${STAGE}/completions/bash", dst: /usr/share/bash-completion/completions/faceplate, expand: true}
  - {src: "${STAGE}/completions/zsh", dst: /usr/share/zsh/vendor-completions/_faceplate, expand: true}
  - {src: "${STAGE}/completions/fish", dst: /usr/share/fish/vendor_completions.d/faceplate.fish, expand: true}
  - {src: "${PAPERS}", dst: /usr/share/doc/faceplate, type: tree, expand: true}
  - {src: LICENSE, dst: /usr/share/doc/faceplate/copyright, file_info: {mode: 0o644}}

scripts:
  postinstall: packaging/deb/postinst
  preremove: packaging/deb/prerm
  postremove: packaging/deb/postrm

deb:
  compression: gzip # every dpkg reads it
