export { mikroOrmResolver } from './mikro-orm.js';
export { mongooseResolver } from './mongoose.js';
export { typeOrmResolver, type TypeOrmDataSource } from './typeorm.js';
