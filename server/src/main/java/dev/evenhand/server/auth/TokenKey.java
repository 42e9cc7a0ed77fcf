package dev.evenhand.server.auth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyType;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.evenhand.core.text.TextInput;
import dev.evenhand.core.text.UnusableInputException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A key that may have signed players' tokens. A JWK may name its id and its one algorithm. */
record TokenKey(PublicKey key, @Nullable String id, @Nullable String algorithm) {
  private static final int MIN_RSA_BITS = 2048;

  /** Reads PEM public keys or certificates, a JWKS or a single JWK. */
  static List<TokenKey> read(Path file) {
    String text = TextInput.read(file, Pem.MAX_BYTES).strip();
    if (text.contains("PRIVATE KEY-----")) {
      throw holdsSecret(file);
    }
    if (!text.startsWith("{") && !text.contains("-----BEGIN")) {
      throw new UnusableInputException(file + " is neither PEM nor a JWKS, which begins with '{'");
    }
    List<TokenKey> keys =
        text.startsWith("{")
            ? fromJson(file, text)
            : Pem.publicKeys(file).stream().map(key -> new TokenKey(key, null, null)).toList();
    for (TokenKey each : keys) {
      if (each.key instanceof RSAPublicKey rsa && rsa.getModulus().bitLength() < MIN_RSA_BITS) {
        throw new UnusableInputException(file + " has an RSA key of fewer than 2048 bits");
      }
    }
    return keys;
  }

  boolean mayHaveSigned(JWSHeader header) {
    Set<Curve> curves = Curve.forJWSAlgorithm(header.getAlgorithm());
    boolean rightKind =
        key instanceof ECPublicKey ec
            ? curves != null && curves.contains(Curve.forECParameterSpec(ec.getParams()))
            : JWSAlgorithm.Family.RSA.contains(header.getAlgorithm());
    return rightKind
        && (algorithm == null || algorithm.equals(header.getAlgorithm().getName()))
        && (id == null || header.getKeyID() == null || id.equals(header.getKeyID()));
  }

  /** A set with no keys revokes them all, so it is not an error here. */
  private static List<TokenKey> fromJson(Path file, String text) {
    List<TokenKey> keys = new ArrayList<>();
    try {
      Map<String, Object> json = JSONObjectUtils.parse(text);
      for (JWK jwk :
          json.containsKey("kty") ? List.of(JWK.parse(json)) : JWKSet.parse(json).getKeys()) {
        if (jwk.isPrivate()) {
          throw holdsSecret(file);
        }
        if (List.of(KeyType.RSA, KeyType.EC).contains(jwk.getKeyType())
            && (jwk.getKeyUse() == null || jwk.getKeyUse().equals(KeyUse.SIGNATURE))) {
          String algorithm = jwk.getAlgorithm() == null ? null : jwk.getAlgorithm().getName();
          keys.add(new TokenKey(((AsymmetricJWK) jwk).toPublicKey(), jwk.getKeyID(), algorithm));
        }
      }
    } catch (ParseException | JOSEException e) {
      throw new UnusableInputException(file + " is not a JWKS: " + e.getMessage(), e);
    } catch (NullPointerException | ClassCastException e) {
      // Nimbus lets these out for JSON of the wrong shape.
      throw new UnusableInputException(file + " is not a JWKS: a key is not a JSON object", e);
    }
    return keys;
  }

  private static UnusableInputException holdsSecret(Path file) {
    return new UnusableInputException(
        file + " holds a private or secret key; the server takes only the public half");
  }
}
