// These classes know nothing of validation.

export class Line {
  sku;
  quantity = 1;
}

export class Order {
  email;
  lines = [];
}

export class Stock {
  #reserved = new Map();

  reserve(sku, quantity) {
    const total = (this.#reserved.get(sku) ?? 0) + quantity;
    this.#reserved.set(sku, total);
    return total;
  }
}
