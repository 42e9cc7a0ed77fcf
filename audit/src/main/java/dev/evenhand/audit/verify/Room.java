package dev.evenhand.audit.verify;

import dev.evenhand.proto.AuditState;
import java.util.HashMap;
import java.util.Map;

/** What the logs of one audit share. Only the thread that runs the audit touches it. */
final class Room {
  final Findings findings;
  final Pipeline pipeline;
  final Fingerprints fingerprints;
  final Receipts receipts;
  final Focus focus;
  final Wallets wallets;
  final Bans bans;
  final Streams streams;
  final Tally tally = new Tally();

  /** The origin of the log that has each table. */
  final Map<String, String> tableHomes = new HashMap<>();

  Room(
      Findings findings,
      Pipeline pipeline,
      Fingerprints fingerprints,
      Receipts receipts,
      Focus focus,
      AuditState saved) {
    this.findings = findings;
    this.pipeline = pipeline;
    this.fingerprints = fingerprints;
    this.receipts = receipts;
    this.focus = focus;
    wallets = new Wallets(saved);
    bans = new Bans(saved);
    streams = new Streams(saved);
  }

  AuditState.Builder save() {
    AuditState.Builder state = AuditState.newBuilder().addAllNames(fingerprints.names());
    wallets.save(state);
    bans.save(state);
    streams.save(state);
    return state;
  }
}
