import java.lang.reflect.Field;
import java.net.InetAddress;
import java.util.Arrays;

/**
 * Runs the main class that its first argument names, with loopback in place of the wildcard address.
 *
 * IoTDB before 1.3.7 and 2.0.7 ignores its configured address, and Ratis and the REST service have none. They all ask
 * Java for the wildcard address, which Java keeps in one field.
 */
public class Loopback {
  public static void main(String[] args) throws ReflectiveOperationException {
    Field provider = InetAddress.class.getDeclaredField("impl");
    provider.setAccessible(true);
    Object addresses = provider.get(null);
    Field wildcard = addresses.getClass().getDeclaredField("anyLocalAddress");
    wildcard.setAccessible(true);
    wildcard.set(addresses, InetAddress.getLoopbackAddress());

    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }
}
