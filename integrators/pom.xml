<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.trophsim</groupId>
    <artifactId>trophsim-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>trophsim-integrators</artifactId>
  <description>ODE and SDE methods, random streams, vector kernels and linear algebra</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-core</artifactId>
      <version>1.7</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
    <!-- This build runs on the old glibc of many clusters, and newer ones may not. .ci/test_bundled.py checks that. -->
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>0.3.23-1.5.9</version>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>0.3.23-1.5.9</version>
      <classifier>${native.platform}</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>1.5.9</version>
      <classifier>${native.platform}</classifier>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.8</version>
    </dependency>
    <dependency>
      <groupId>net.sourceforge.csparsej</groupId>
      <artifactId>csparsej</artifactId>
      <version>1.1.1</version>
    </dependency>
  </dependencies>
</project>
