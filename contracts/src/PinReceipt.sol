// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "./IPinRegistry.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";

/// @title Verifies the operator's signed EIP-712 statement about a CID
/// @notice A valid receipt shows that the operator said something, not what it said or that it is true. The caller
/// still checks `cid`, `state` and `paidUntil`, and takes `registry` from its own settings, never from the prover.
library PinReceipt {
    struct Grant {
        string chain;
        string id;
        uint64 time;
        uint64 duration;
    }

    struct Receipt {
        string cid;
        string state;
        uint64 size;
        uint64 paidUntil;
        Grant[] grants;
        uint32 replicas;
        uint64 replicasCheckedAt;
        bytes32 archiveDigest;
        uint64 archiveCheckedAt;
        uint64 issuedAt;
        string nonce;
    }

    bytes32 private constant DOMAIN_TYPEHASH =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 private constant GRANT_TYPEHASH = keccak256("Grant(string chain,string id,uint64 time,uint64 duration)");
    bytes32 private constant RECEIPT_TYPEHASH = keccak256(
        "Receipt(string cid,string state,uint64 size,uint64 paidUntil,Grant[] grants,uint32 replicas,"
        "uint64 replicasCheckedAt,bytes32 archiveDigest,uint64 archiveCheckedAt,uint64 issuedAt,string nonce)"
        "Grant(string chain,string id,uint64 time,uint64 duration)"
    );

    /// @notice Whether the receipt was signed by whoever was operator at its `issuedAt`.
    /// @dev The signer chooses `issuedAt`, so a retired key can still sign receipts dated within its term.
    /// @param signature 65 bytes (r, s, v) with a low s. Anything else gives false; it never reverts.
    function isValid(Receipt memory receipt, IPinRegistry registry, bytes memory signature)
        internal
        view
        returns (bool)
    {
        (address signer, ECDSA.RecoverError failure,) = ECDSA.tryRecover(digest(receipt, registry), signature);
        return failure == ECDSA.RecoverError.NoError && signer == registry.operatorAt(receipt.issuedAt);
    }

    /// @notice `isValid`, and dated within `maxAge` seconds of this block. A retired key can pass this for no more
    /// than `maxAge` after its retirement.
    /// @dev The bound holds both ways: the daemon's clock may lead the chain's, but a receipt dated far ahead would
    /// otherwise stay fresh until then.
    function isFresh(Receipt memory receipt, IPinRegistry registry, bytes memory signature, uint64 maxAge)
        internal
        view
        returns (bool)
    {
        uint256 issuedAt = receipt.issuedAt;
        return issuedAt + maxAge >= block.timestamp && issuedAt <= block.timestamp + maxAge
            && isValid(receipt, registry, signature);
    }

    /// @notice The hash that the operator signs, for the registry on this chain.
    function digest(Receipt memory receipt, IPinRegistry registry) internal view returns (bytes32) {
        bytes32 domain =
            keccak256(abi.encode(DOMAIN_TYPEHASH, keccak256("Holdfast"), keccak256("1"), block.chainid, registry));
        return MessageHashUtils.toTypedDataHash(domain, _hashReceipt(receipt));
    }

    function _hashReceipt(Receipt memory receipt) private pure returns (bytes32) {
        // Every field is one word, so two encodings joined equal a single one, which would overflow the stack.
        bytes memory promised = abi.encode(
            RECEIPT_TYPEHASH,
            keccak256(bytes(receipt.cid)),
            keccak256(bytes(receipt.state)),
            receipt.size,
            receipt.paidUntil,
            _hashGrants(receipt.grants)
        );
        bytes memory observed = abi.encode(
            receipt.replicas,
            receipt.replicasCheckedAt,
            receipt.archiveDigest,
            receipt.archiveCheckedAt,
            receipt.issuedAt,
            keccak256(bytes(receipt.nonce))
        );
        return keccak256(bytes.concat(promised, observed));
    }

    function _hashGrants(Grant[] memory grants) private pure returns (bytes32) {
        bytes32[] memory hashes = new bytes32[](grants.length);
        for (uint256 i; i < grants.length; ++i) {
            Grant memory grant = grants[i];
            hashes[i] = keccak256(
                abi.encode(
                    GRANT_TYPEHASH,
                    keccak256(bytes(grant.chain)),
                    keccak256(bytes(grant.id)),
                    grant.time,
                    grant.duration
                )
            );
        }
        return keccak256(abi.encodePacked(hashes));
    }
}
