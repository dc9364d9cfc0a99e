// ELKI's KMediansLloyd with the Manhattan distance: java -cp elki.jar WithElki.java
import de.lmu.ifi.dbs.elki.algorithm.clustering.kmeans.KMediansLloyd;
import de.lmu.ifi.dbs.elki.algorithm.clustering.kmeans.initialization.PredefinedInitialMeans;
import de.lmu.ifi.dbs.elki.data.NumberVector;
import de.lmu.ifi.dbs.elki.database.StaticArrayDatabase;
import de.lmu.ifi.dbs.elki.database.ids.DBIDUtil;
import de.lmu.ifi.dbs.elki.datasource.ArrayAdapterDatabaseConnection;
import de.lmu.ifi.dbs.elki.distance.distancefunction.minkowski.ManhattanDistanceFunction;
import java.util.*;

class WithElki {
  public static void main(String[] args) {
    for (var in = new Scanner(System.in); in.hasNext(); ) {
      int n = in.nextInt(), d = in.nextInt(), k = in.nextInt(), maxIter = in.nextInt(), j = 0;
      double[][] points = new double[n][d], start = new double[k][d];
      for (var rows : List.of(points, start))
        for (var row : rows) Arrays.setAll(row, t -> Double.parseDouble(in.next()));
      var data = new StaticArrayDatabase(new ArrayAdapterDatabaseConnection(points, null, 0), null);
      data.initialize();
      var method = new KMediansLloyd<NumberVector>(
          ManhattanDistanceFunction.STATIC, k, maxIter, new PredefinedInitialMeans(start));
      var labels = new int[n];
      var reply = new StringBuilder("centers");
      for (var cluster : method.run(data).getToplevelClusters()) {
        for (double x : cluster.getModel().getMean().getArrayCopy()) reply.append(" " + x);
        for (var id = cluster.getIDs().iter(); id.valid(); id.advance()) labels[DBIDUtil.asInteger(id)] = j;
        j++;
      }
      System.out.println(reply + " labels " + Arrays.toString(labels).replaceAll("[^0-9 ]", "") + " end");
    }
  }
}
