import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.regex.*;

/** Reads lines of a pattern and texts, each as hex UTF-16, and writes 1 or 0 for each text, or "refused". */
public class Verdicts {
    static String decode(String hex) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < hex.length(); i += 4) text.append((char) Integer.parseInt(hex, i, i + 4, 16));
        return text.toString();
    }

    public static void main(String[] args) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line; (line = input.readLine()) != null; ) {
            String[] fields = line.split(",", -1);
            StringBuilder verdicts = new StringBuilder();
            try {
                Pattern pattern = Pattern.compile(decode(fields[0]));
                for (int i = 1; i < fields.length; i++)
                    verdicts.append(pattern.matcher(decode(fields[i])).matches() ? '1' : '0');
                System.out.println(verdicts);
            } catch (RuntimeException error) {
                // Java 17 also crashes on a few back references.
                System.out.println("refused");
            }
        }
    }
}
