package dev.evenhand.client;

import dev.evenhand.core.log.VerifierKey;
import io.netty.handler.ssl.SslContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A builder's choices, fixed. */
record Settings(
    Endpoint address,
    @Nullable Supplier<String> token,
    String guestName,
    @Nullable SslContext tls,
    @Nullable VerifierKey logKey,
    @Nullable Path logKeyFile,
    @Nullable ReceiptSink receipts,
    boolean contributes,
    Duration requestTimeout,
    Duration patience,
    Consumer<Event> listener,
    @Nullable ClientThreads threads) {}
