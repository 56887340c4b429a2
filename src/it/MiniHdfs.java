import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/**
 * A name node and a data node on loopback, until the process is ended. It runs apart from the tests
 * so that Hadoop's servers stay off their class path. When it is ready, FOLDER/url appears.
 */
public class MiniHdfs {
  public static void main(String[] args) throws Exception {
    Path folder = Path.of(args[0]);
    System.setProperty("test.build.data", folder.toString());
    Configuration conf = new Configuration();
    conf.set("hadoop.tmp.dir", folder.resolve("tmp").toString());
    File storage = folder.resolve("storage").toFile();
    MiniDFSCluster cluster = new MiniDFSCluster.Builder(conf, storage).numDataNodes(1).build();
    cluster.waitActive();
    Files.writeString(folder.resolve("url.next"), cluster.getURI().toString());
    Files.move(folder.resolve("url.next"), folder.resolve("url"));
    Thread.currentThread().join();
  }
}
