package dev.holdfast.platform.http;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import java.util.List;
import org.junit.jupiter.api.Test;

class RouterTest {
  @Test
  void onlyTheRouterCanGiveJavalinARoute() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Router.class, HttpServer.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Javalin.class, JavalinConfig.class, RoutesConfig.class)
        .check(
            new ClassFileImporter()
                .importUrl(Router.class.getProtectionDomain().getCodeSource().getLocation()));
  }

  @Test
  void everyWayToAddARouteTakesALimitClass() {
    assertThat(Router.class.getMethods())
        .filteredOn(method -> List.of(method.getParameterTypes()).contains(String.class))
        .isNotEmpty()
        .allSatisfy(method -> assertThat(method.getParameterTypes()).contains(LimitClass.class));
  }
}
