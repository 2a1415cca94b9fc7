// Other people's FTP servers, each on a free loopback port for one test, with a writable anonymous folder.
import { once } from "node:events";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { makeFolder } from "./folders.js";
import { certificateFiles, childrenOf } from "./hawser.js";
import { freePort } from "./ports.js";
import { launch } from "./processes.js";
import { needs, PROFTPD_FOLDER, skipOrFail } from "./programs.js";
import { eventually } from "./waiting.js";

const CONFIGURATIONS = {
  vsftpd: ({ port, root, work, cert, key }) => [
    ...[
      "listen=YES",
      "listen_address=127.0.0.1",
      `listen_port=${port}`,
      "seccomp_sandbox=NO",
      "isolate=NO",
      "isolate_network=NO",
    ],
    ...["anonymous_enable=YES", `anon_root=${root}`, `secure_chroot_dir=${work}`, "anon_umask=022"],
    ...["write_enable", "anon_upload_enable", "anon_mkdir_write_enable", "anon_other_write_enable"].map(
      (name) => `${name}=YES`,
    ),
    ...[
      "ascii_upload_enable=YES",
      "ascii_download_enable=YES",
      "ssl_enable=YES",
      "allow_anon_ssl=YES",
      "require_ssl_reuse=YES",
    ],
    ...[`rsa_cert_file=${cert}`, `rsa_private_key_file=${key}`, "ssl_ciphers=HIGH"],
  ],
  proftpd: ({ port, root, work, cert, key }) => [
    ...[
      "ServerType standalone",
      "DefaultAddress 127.0.0.1",
      "SocketBindTight on",
      `Port ${port}`,
      "UseIPv6 off",
      "UseReverseDNS off",
    ],
    ...["User nobody", "Group nogroup", `PidFile ${work}/pid`, "ScoreboardFile off", "WtmpLog off", "TransferLog none"],
    ...[
      "DelayEngine off",
      "RequireValidShell off",
      "UseFtpUsers off",
      "AuthOrder mod_auth_unix.c",
      "ControlsEngine off",
    ],
    ...[
      `ModulePath ${PROFTPD_FOLDER}/usr/lib/proftpd`,
      "LoadModule mod_tls.c",
      "TLSEngine on",
      "TLSProtocol TLSv1.2 TLSv1.3",
    ],
    ...[`TLSECCertificateFile ${cert}`, `TLSECCertificateKeyFile ${key}`, "TLSRequired off"],
    ...[`<Anonymous ${root}>`, "User nobody", "Group nogroup", "UserAlias anonymous nobody", "AllowOverwrite on"],
    ...["AllowStoreRestart on", "</Anonymous>"],
  ],
  pyftpdlib: ({ port, root, cert, key }) => [
    "from pyftpdlib import authorizers, handlers, servers",
    "handler = handlers.TLS_FTPHandler",
    `handler.certfile, handler.keyfile = "${cert}", "${key}"`,
    "handler.authorizer = authorizers.DummyAuthorizer()",
    `handler.authorizer.add_anonymous("${root}", perm="elradfmwMT")`,
    `servers.FTPServer(("127.0.0.1", ${port}), handler).serve_forever()`,
  ],
};

const COMMANDS = {
  vsftpd: ["/usr/sbin/vsftpd"],
  proftpd: [`${PROFTPD_FOLDER}/usr/sbin/proftpd`, "--nodaemon", "--config"],
  pyftpdlib: ["/usr/bin/python3"],
};

export async function untilListening(port) {
  await eventually(async () => {
    const probe = connect(port, "127.0.0.1");
    await once(probe, "connect");
    probe.destroy();
  });
}

function killFamily(pid) {
  try {
    const children = childrenOf(pid);
    process.kill(pid, "SIGKILL");
    children.forEach(killFamily);
  } catch {
    // It has ended by itself.
  }
}

/** `home` is the folder that clients see as `/up`. */
export async function startPeer(context, name) {
  needs(context, name);
  if (name !== "pyftpdlib" && process.getuid() !== 0) skipOrFail(context, `${name} needs root: sudo npm test`);
  const [root, work, port] = [makeFolder(), makeFolder(), await freePort()];
  const [home, file] = [join(root, "up"), join(work, "configuration")];
  mkdirSync(home);
  chmodSync(root, 0o755);
  chmodSync(home, 0o777);
  writeFileSync(file, `${CONFIGURATIONS[name]({ port, root, work, ...certificateFiles() }).join("\n")}\n`);
  const [command, ...args] = COMMANDS[name];
  const running = launch(command, [...args, file]);
  onTestFinished(() => killFamily(running.child.pid));
  await untilListening(port).catch(() => Promise.reject(new Error(`${name} did not start: ${running.stderr}`)));
  return { port, home };
}
