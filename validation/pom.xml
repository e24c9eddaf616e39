<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.trophsim</groupId>
    <artifactId>trophsim-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>trophsim-validation</artifactId>
  <description>Linear theory, estimates with standard errors, verdicts and the published studies</description>

  <dependencies>
    <dependency>
      <groupId>org.trophsim</groupId>
      <artifactId>trophsim-simulator</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
