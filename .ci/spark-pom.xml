<?xml version="1.0" encoding="UTF-8"?>
<!-- Spark's own jars and nothing of trophsim's, from which test_cluster.py lays out a Spark installation. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.trophsim</groupId>
  <artifactId>spark-home</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.2.1</version>
    </dependency>
  </dependencies>
</project>
