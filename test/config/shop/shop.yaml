version: 1
types:
  Item:
    fields:
      sku:
        - NotBlank: { groups: [Default, Buyer], message: 'Größe für Käufer fehlt' }
        - Pattern: { regexp: '[a-z]+-\d+', flags: i }
      price:
        - DecimalMin: { value: '0.01', inclusive: false, groups: [Buyer] }
      quantity:
        - Range: { min: 1, max: 99 }
        - MultipleOf: { value: 2, payload: [Severe] }
  Cart:
    defaultGroupSequence: [Self, Costly]
    constraints:
      - ScriptAssert: { script: '_this.total < 3 && _this.total >= 0', groups: [Costly] }
    fields:
      owner: [NotNull, Email]
      site:
        - Url: { protocol: https }
      items:
        constraints:
          - Size: { max: 5, message: '{Size.message}!' }
        each:
          constraints: [NotNull]
          valid: true
          convertGroups:
            - { from: Default, to: Buyer }
      tags:
        keys: [NotBlank]
        values:
          each:
            - Length: { max: 3 }
    getters:
      total:
        - Min: 1
      label: [NotEmpty]
    constructor:
      parameters:
        owner: [NotBlank]
      returnValue: { valid: true }
    methods:
      add:
        parameters:
          item: { constraints: [NotNull], valid: Item }
          1: [Positive]
        crossParameter:
          - ParameterScriptAssert: quantity != 0
        returnValue:
          - Max: 10
