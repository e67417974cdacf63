<?xml version="1.0" encoding="UTF-8"?>
<constraint-mappings xmlns="https://jakarta.ee/xml/ns/validation/mapping"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="https://jakarta.ee/xml/ns/validation/mapping validation-mapping-3.0.xsd"
    version="3.0">
  <default-package>com.example.shop</default-package>
  <bean class="Item">
    <field name="sku">
      <constraint annotation="jakarta.validation.constraints.NotBlank">
        <message>Größe für Käufer fehlt</message>
        <groups>
          <value>jakarta.validation.groups.Default</value>
          <value>Buyer</value>
        </groups>
      </constraint>
      <constraint annotation="javax.validation.constraints.Pattern">
        <element name="regexp">[a-z]+-\d+</element>
        <element name="flags"><value>CASE_INSENSITIVE</value></element>
      </constraint>
    </field>
    <field name="price">
      <constraint annotation="jakarta.validation.constraints.DecimalMin">
        <groups><value>com.example.shop.Groups$Buyer</value></groups>
        <element name="value">0.01</element>
        <element name="inclusive">false</element>
      </constraint>
    </field>
    <field name="quantity">
      <constraint annotation="org.hibernate.validator.constraints.Range">
        <element name="min">1</element>
        <element name="max">99</element>
      </constraint>
      <constraint annotation="MultipleOf">
        <payload><value>Severe</value></payload>
        <element name="value"><value>2</value></element>
      </constraint>
    </field>
  </bean>
  <bean class="com.example.shop.Cart">
    <class>
      <group-sequence>
        <value>Cart</value>
        <value>Costly</value>
      </group-sequence>
      <constraint annotation="org.hibernate.validator.constraints.ScriptAssert">
        <groups><value>Costly</value></groups>
        <element name="script"><![CDATA[_this.total < 3 && _this.total >= 0]]></element>
      </constraint>
    </class>
    <field name="owner">
      <constraint annotation="jakarta.validation.constraints.NotNull"/>
      <constraint annotation="jakarta.validation.constraints.Email"/>
    </field>
    <field name="site">
      <constraint annotation="org.hibernate.validator.constraints.URL">
        <element name="protocol">https</element>
      </constraint>
    </field>
    <field name="items">
      <container-element-type>
        <valid/>
        <convert-group to="Buyer"/>
        <constraint annotation="jakarta.validation.constraints.NotNull"/>
      </container-element-type>
      <constraint annotation="jakarta.validation.constraints.Size">
        <message>{jakarta.validation.constraints.Size.message}!</message>
        <element name="max">5</element>
      </constraint>
    </field>
    <field name="tags">
      <container-element-type type-argument-index="0">
        <constraint annotation="jakarta.validation.constraints.NotBlank"/>
      </container-element-type>
      <container-element-type type-argument-index="1">
        <container-element-type>
          <constraint annotation="org.hibernate.validator.constraints.Length">
            <element name="max">3</element>
          </constraint>
        </container-element-type>
      </container-element-type>
    </field>
    <getter name="total">
      <constraint annotation="jakarta.validation.constraints.Min">
        <element name="value">1</element>
      </constraint>
    </getter>
    <getter name="label">
      <constraint annotation="jakarta.validation.constraints.NotEmpty"/>
    </getter>
    <constructor>
      <parameter type="java.lang.String">
        <constraint annotation="jakarta.validation.constraints.NotBlank"/>
      </parameter>
      <return-value><valid/></return-value>
    </constructor>
    <method name="add">
      <parameter type="Item">
        <valid/>
        <constraint annotation="jakarta.validation.constraints.NotNull"/>
      </parameter>
      <parameter type="int">
        <constraint annotation="jakarta.validation.constraints.Positive"/>
      </parameter>
      <cross-parameter>
        <constraint annotation="org.hibernate.validator.constraints.ParameterScriptAssert">
          <element name="script">quantity != 0</element>
        </constraint>
      </cross-parameter>
      <return-value>
        <constraint annotation="jakarta.validation.constraints.Max">
          <element name="value">10</element>
        </constraint>
      </return-value>
    </method>
  </bean>
</constraint-mappings>
