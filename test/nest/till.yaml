version: 1
types:
  Till:
    methods:
      open:
        parameters:
          float:
            - Min: 1
