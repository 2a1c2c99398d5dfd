package dev.holdfast.daemon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.holdfast.testchain.Directories;
import java.time.Clock;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter().importPath(Directories.checkout().resolve("daemon/target/classes"));

  @Test
  void theArrowsBetweenPackagesGoOneWay() {
    slices().matching("dev.holdfast.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theLedgerIsPure() {
    classes()
        .that()
        .resideInAPackage("..ledger")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "..ledger", "java.lang..", "java.math", "java.time", "java.util..", "org.jspecify..")
        .check(CODE);
    noClasses()
        .that()
        .resideInAPackage("..ledger")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Clock.class)
        .check(CODE);
  }

  @Test
  void followersKnowNothingOfIpfs() {
    noClasses()
        .that()
        .resideInAPackage("..chain..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..ipfs", "..archive", "..keeper", "..holdfast.content")
        .check(CODE);
  }

  @Test
  void timeComesFromAnInjectedClock() {
    noClasses()
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "org.web3j.., ..chain.evm",
    "dev.holdfast.contracts.., ..chain.evm",
    "org.p2p.solanaj.., ..chain.solana",
    "software.amazon.., ..archive",
    "org.quartz.., ..schedule",
    "org.flywaydb.., ..db",
    "io.zonky.., ..db",
    "picocli.., ..cli",
    "dev.holdfast.testchain.., none"
  })
  void aLibraryStaysBehindItsAdapter(String library, String adapter) {
    noClasses()
        .that()
        .resideOutsideOfPackage(adapter)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CODE);
  }
}
