package dev.holdfast.proof.certificate;

import dev.holdfast.platform.config.Secret;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.CMSProcessableByteArray;
import org.bouncycastle.cms.CMSSignedDataGenerator;
import org.bouncycastle.cms.jcajce.JcaSignerInfoGeneratorBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.operator.jcajce.JcaDigestCalculatorProviderBuilder;
import org.jdbi.v3.core.Jdbi;

/** The key and X.509 chain that sign PDFs. */
public final class SigningKey {
  private final PrivateKey key;
  private final List<X509CertificateHolder> chain;

  private SigningKey(PrivateKey key, List<X509CertificateHolder> chain) {
    this.key = key;
    this.chain = chain;
  }

  static SigningKey open(byte[] pkcs12, Secret password) {
    char[] secret = password.reveal().toCharArray();
    try {
      var store = KeyStore.getInstance("PKCS12");
      store.load(new ByteArrayInputStream(pkcs12), secret);
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, secret) instanceof PrivateKey key
            && key.getAlgorithm().matches("RSA|EC")) {
          var chain = new ArrayList<X509CertificateHolder>();
          for (var certificate : store.getCertificateChain(alias)) {
            chain.add(new X509CertificateHolder(certificate.getEncoded()));
          }
          return new SigningKey(key, chain);
        }
      }
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "it is not a PKCS #12 file, or signing_password does not open it", e);
    }
    throw new IllegalArgumentException("it holds no RSA or EC private key");
  }

  /** The self-signed key that all daemons of a database share, made when it is first needed. */
  static SigningKey stored(Jdbi jdbi, String issuer, Instant now) {
    return load(jdbi)
        .orElseGet(
            () -> {
              create(jdbi, issuer, now);
              return load(jdbi).orElseThrow();
            });
  }

  /** A detached CMS signature. */
  byte[] sign(InputStream content) throws IOException {
    try {
      var generator = new CMSSignedDataGenerator();
      generator.addSignerInfoGenerator(
          new JcaSignerInfoGeneratorBuilder(new JcaDigestCalculatorProviderBuilder().build())
              .build(signer(key), chain.getFirst()));
      for (X509CertificateHolder certificate : chain) {
        generator.addCertificate(certificate);
      }
      return generator
          .generate(new CMSProcessableByteArray(content.readAllBytes()), false)
          .getEncoded("DER");
    } catch (OperatorCreationException | CMSException e) {
      throw new IOException("the PDF could not be signed", e);
    }
  }

  private static Optional<SigningKey> load(Jdbi jdbi) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM certificate_key")
                .map((row, _) -> decode(row.getBytes("private_key"), row.getBytes("x509")))
                .findOne());
  }

  private static SigningKey decode(byte[] pkcs8, byte[] x509) {
    try {
      var certificate = new X509CertificateHolder(x509);
      String algorithm =
          new JcaX509CertificateConverter()
              .getCertificate(certificate)
              .getPublicKey()
              .getAlgorithm();
      return new SigningKey(
          KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8)),
          List.of(certificate));
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalStateException("the stored signing key is damaged", e);
    }
  }

  private static void create(Jdbi jdbi, String issuer, Instant now) {
    try {
      var generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      KeyPair pair = generator.generateKeyPair();
      var name = new X500NameBuilder().addRDN(BCStyle.CN, new DERUTF8String(issuer)).build();
      byte[] x509 =
          new JcaX509v3CertificateBuilder(
                  name,
                  BigInteger.valueOf(now.toEpochMilli()),
                  Date.from(now.minus(Duration.ofDays(1))),
                  Date.from(now.plus(Duration.ofDays(36_500))),
                  name,
                  pair.getPublic())
              .build(signer(pair.getPrivate()))
              .getEncoded();
      jdbi.useHandle(
          db ->
              db.execute(
                  "INSERT INTO certificate_key (private_key, x509) VALUES (?, ?) ON CONFLICT DO NOTHING",
                  pair.getPrivate().getEncoded(),
                  x509));
    } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
      throw new IllegalStateException("no signing key could be made", e);
    }
  }

  private static ContentSigner signer(PrivateKey key) throws OperatorCreationException {
    return new JcaContentSignerBuilder(
            key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA")
        .build(key);
  }
}
