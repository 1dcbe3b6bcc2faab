// A wrong solution, to try `spamway judge` on: one array has room for 99 nodes,
// and there may be 100.

#include <algorithm>
#include <functional>
#include <iostream>
#include <queue>
#include <utility>
#include <vector>

std::vector<int> contacts[100];
int lag[100];
bool isPlaced[99];

int main() {
  int n;
  std::cin >> n;
  for (int node = 0; node <= n; node++) {
    int count;
    std::cin >> lag[node] >> count;
    contacts[node].resize(count);
    for (int &contact : contacts[node]) {
      std::cin >> contact;
    }
  }

  // Each relay waits with the cost of going through it.
  using Relay = std::pair<int, int>;
  std::priority_queue<Relay, std::vector<Relay>, std::greater<>> relays;
  relays.push({0, 0});
  isPlaced[0] = true;

  int roundTime = 0;
  while (!relays.empty()) {
    auto [costThrough, relay] = relays.top();
    relays.pop();
    for (int node : contacts[relay]) {
      if (!isPlaced[node]) {
        isPlaced[node] = true;
        roundTime = std::max(roundTime, costThrough + 20 + lag[node]);
        relays.push({costThrough + 20 + 2 * lag[node], node});
      }
    }
  }
  std::cout << roundTime << '\n';
}
