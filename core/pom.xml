<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.evenhand</groupId>
    <artifactId>evenhand-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>evenhand-core</artifactId>
  <description>Pure logic: cards, rankings, rules, the deal, the Merkle tree and checkpoints.</description>

  <dependencies>
    <dependency>
      <groupId>dev.evenhand</groupId>
      <artifactId>evenhand-proto</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-lts8on</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
