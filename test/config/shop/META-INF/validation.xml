<?xml version="1.0" encoding="UTF-8"?>
<validation-config xmlns="https://jakarta.ee/xml/ns/validation/configuration" version="3.0">
  <default-provider>org.hibernate.validator.HibernateValidator</default-provider>
  <executable-validation enabled="true">
    <default-validated-executable-types>
      <executable-type>ALL</executable-type>
    </default-validated-executable-types>
  </executable-validation>
  <constraint-mapping>META-INF/shop.xml</constraint-mapping>
  <property name="hibernate.validator.fail_fast">false</property>
</validation-config>
