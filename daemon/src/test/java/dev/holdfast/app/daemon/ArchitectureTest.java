package dev.holdfast.app.daemon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .importUrl(Daemon.class.getProtectionDomain().getCodeSource().getLocation());

  /** Each area, and those that it may call. */
  private static final Map<String, List<String>> AREAS =
      Map.of(
          "platform", List.of(),
          "ledger", List.of("platform"),
          "chain", List.of("platform", "ledger"),
          "storage", List.of("platform", "ledger"),
          "serve", List.of("platform", "ledger", "chain", "storage"),
          "proof", List.of("platform", "ledger", "chain", "storage", "serve"),
          "ops", List.of("platform", "ledger", "chain", "storage", "serve", "proof"),
          "app", List.of("platform", "ledger", "chain", "storage", "serve", "proof", "ops"));

  @Test
  void everyClassIsInAPackageOfAnArea() {
    classes()
        .that()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(
            AREAS.keySet().stream()
                .map(area -> "dev.holdfast." + area + ".*")
                .toArray(String[]::new))
        .check(CODE);
  }

  @Test
  void anAreaCallsOnlyThoseThatItMay() {
    AREAS.forEach(
        (area, allowed) ->
            noClasses()
                .that()
                .resideInAPackage("dev.holdfast." + area + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                    AREAS.keySet().stream()
                        .filter(other -> !other.equals(area) && !allowed.contains(other))
                        .map(other -> "dev.holdfast." + other + "..")
                        .toArray(String[]::new))
                .check(CODE));
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CODE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void theArrowsBetweenPackagesGoOneWay() {
    slices().matching("dev.holdfast.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theFoldIsPure() {
    classes()
        .that()
        .resideInAPackage("..ledger.fold")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "..ledger.fold",
            "java.lang..",
            "java.math",
            "java.time",
            "java.util..",
            "org.jspecify..")
        .check(CODE);
    noClasses()
        .that()
        .resideInAPackage("..ledger.fold")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Clock.class)
        .check(CODE);
  }

  @Test
  void followersKnowNothingOfContent() {
    noClasses()
        .that()
        .resideInAPackage("..chain..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..ledger.content", "..ledger.catalog", "..ledger.balance")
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
