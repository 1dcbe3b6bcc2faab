import java.util.Arrays;
import java.util.Scanner;

/** A right solution, which relaxes every link n times. */
public class Relaxation {
  public static void main(String[] args) {
    Scanner input = new Scanner(System.in);
    int n = input.nextInt();
    int[] lags = new int[n + 1];
    int[][] contacts = new int[n + 1][];
    for (int node = 0; node <= n; node++) {
      lags[node] = input.nextInt();
      contacts[node] = new int[input.nextInt()];
      Arrays.setAll(contacts[node], index -> input.nextInt());
    }

    int[] costs = new int[n + 1];
    Arrays.fill(costs, 1, n + 1, 1_000_000);
    for (int pass = 0; pass < n; pass++) {
      for (int node = 0; node <= n; node++) {
        int offer = costs[node] + 20 + 2 * lags[node];
        for (int contact : contacts[node]) {
          costs[contact] = Math.min(costs[contact], offer);
        }
      }
    }

    int roundTime = 0;
    for (int node = 0; node <= n; node++) {
      roundTime = Math.max(roundTime, costs[node] + lags[node]);
    }
    System.out.println(roundTime);
  }
}
