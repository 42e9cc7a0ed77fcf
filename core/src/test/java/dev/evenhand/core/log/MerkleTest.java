package dev.evenhand.core.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class MerkleTest {
  private static final int MAX_SIZE = 100;

  private final List<byte[]> leaves =
      IntStream.range(0, MAX_SIZE).mapToObj(i -> Merkle.leafHash(new byte[] {(byte) i})).toList();
  private final MemoryTree tree = new MemoryTree();

  MerkleTest() {
    leaves.forEach(tree::append);
  }

  @Test
  void emptyTreesAndLeavesHashAsTheRfcSays() {
    assertThat(HexFormat.of().formatHex(new Frontier().root())).startsWith("e3b0c44298fc1c14");
    assertThat(HexFormat.of().formatHex(Merkle.leafHash(new byte[0])))
        .startsWith("6e340b9cffb37a98");
  }

  @Test
  void everyWayToTheRootAgreesWithTheDefinition() throws Exception {
    Frontier frontier = new Frontier();
    for (int size = 1; size <= MAX_SIZE; size++) {
      frontier = Frontier.restore(frontier.size(), frontier.save());
      frontier.append(leaves.get(size - 1));
      assertThat(byDefinition(leaves.subList(0, size)))
          .isEqualTo(frontier.root())
          .isEqualTo(tree.root(size))
          .isEqualTo(Frontier.of(tree, size).root());
    }
    refused(() -> Frontier.restore(3, new byte[32]));
  }

  @Test
  void everyInclusionProofChecksAndNoCorruptOneDoes() throws Exception {
    for (int n = 1; n <= MAX_SIZE; n++) {
      for (int i = 0; i < n; i++) {
        int size = n;
        int index = i;
        byte[] leaf = leaves.get(index);
        byte[] root = tree.root(size);
        List<byte[]> proof = tree.proveInclusion(index, size);
        Merkle.checkInclusion(index, size, leaf, proof, root);
        for (List<byte[]> corrupt : corruptions(proof)) {
          refused(() -> Merkle.checkInclusion(index, size, leaf, corrupt, root));
        }
        refused(() -> Merkle.checkInclusion(index, size, flip(leaf), proof, root));
        refused(() -> Merkle.checkInclusion(index, size, leaf, proof, flip(root)));
        refused(() -> Merkle.checkInclusion(index ^ 1, size, leaf, proof, root));
      }
    }
  }

  @Test
  void everyConsistencyProofChecksAndNoCorruptOneDoes() throws Exception {
    for (int n = 1; n <= MAX_SIZE; n++) {
      for (int m = 1; m <= n; m++) {
        int size1 = m;
        int size2 = n;
        byte[] root1 = tree.root(size1);
        byte[] root2 = tree.root(size2);
        List<byte[]> proof = tree.proveConsistency(size1, size2);
        Merkle.checkConsistency(size1, size2, root1, root2, proof);
        for (List<byte[]> corrupt : corruptions(proof)) {
          refused(() -> Merkle.checkConsistency(size1, size2, root1, root2, corrupt));
        }
        refused(() -> Merkle.checkConsistency(size1, size2, flip(root1), root2, proof));
        refused(() -> Merkle.checkConsistency(size1, size2, root1, flip(root2), proof));
      }
    }
  }

  private static byte[] byDefinition(List<byte[]> leaves) {
    if (leaves.size() == 1) {
      return leaves.get(0);
    }
    int split = Integer.highestOneBit(leaves.size() - 1);
    return Merkle.nodeHash(
        byDefinition(leaves.subList(0, split)), byDefinition(leaves.subList(split, leaves.size())));
  }

  /** The proof with each hash changed in turn, with one hash more, and with one fewer. */
  private static List<List<byte[]>> corruptions(List<byte[]> proof) {
    List<List<byte[]>> all = new ArrayList<>();
    for (int i = 0; i < proof.size(); i++) {
      List<byte[]> changed = new ArrayList<>(proof);
      changed.set(i, flip(proof.get(i)));
      all.add(changed);
    }
    List<byte[]> longer = new ArrayList<>(proof);
    longer.add(new byte[32]);
    all.add(longer);
    if (!proof.isEmpty()) {
      all.add(proof.subList(0, proof.size() - 1));
    }
    return all;
  }

  private static byte[] flip(byte[] hash) {
    byte[] changed = hash.clone();
    changed[7] ^= 1;
    return changed;
  }

  private static void refused(Executable check) {
    assertThrows(VerificationException.class, check);
  }
}
