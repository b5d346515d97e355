const fetchSize = async (id) => id % 7;

export default async (n) => {
  let total = 0;
  for (let id = 0; id < n; id++) total += await fetchSize(id);
  return total;
};
