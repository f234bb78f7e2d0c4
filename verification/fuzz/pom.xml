<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.tocsin</groupId>
    <artifactId>tocsin</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>tocsin-fuzz</artifactId>
  <description>Jazzer targets for Tocsin's parsers</description>

  <dependencies>
    <dependency>
      <groupId>io.github.tocsin</groupId>
      <artifactId>tocsin-sctp-frontend</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.tocsin</groupId>
      <artifactId>tocsin-scenario</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.tocsin</groupId>
      <artifactId>tocsin-taps</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.tocsin</groupId>
      <artifactId>tocsin-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <!-- For scripts/fuzz. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>none</phase>
          </execution>
          <execution>
            <id>classpath</id>
            <phase>process-test-classes</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
