import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.apache.iotdb.db.qp.sql.IoTDBSqlParser;
import org.apache.iotdb.db.qp.sql.SqlLexer;

/** Prints each line of its input that the tree parser refuses. With an argument, it prints the lexer's words. */
public class Parse {
  public static void main(String[] args) throws Exception {
    if (args.length > 0) {
      for (int type = 1; type <= SqlLexer.VOCABULARY.getMaxTokenType(); type++) {
        System.out.println(String.valueOf(SqlLexer.VOCABULARY.getSymbolicName(type)).toLowerCase(Locale.ROOT));
      }
      return;
    }
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .filter(line -> !parses(line))
        .forEach(System.out::println);
  }

  static boolean parses(String sql) {
    IoTDBSqlParser parser = new IoTDBSqlParser(new CommonTokenStream(new SqlLexer(CharStreams.fromString(sql))));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    try {
      parser.singleStatement();
      return true;
    } catch (ParseCancellationException refused) {
      return false;
    }
  }
}
