import type { html, TreeAdapter, TreeAdapterTypeMap } from 'parse5';
import { LIMITS, pastLimit } from '../limits.js';
import type { Node, Tree } from './tree.js';

export type Nodes = TreeAdapterTypeMap<Node, Node, Node, Node, Node, Node, Node, Node, Node, Node>;

/** How parse5 builds a `Tree`. The parts that serve only its serialiser and source positions do nothing. */
export function treeAdapter(tree: Tree): TreeAdapter<Nodes> {
  let mode = 'no-quirks' as html.DOCUMENT_MODE;
  const insertText = (parent: Node, text: string, sibling: Node = 0) => {
    const before = tree.childBefore(parent, sibling);
    if (before && tree.name(before) === '#text') tree.appendData(before, text);
    else tree.insert(parent, tree.createWithData('#text', text), sibling);
  };
  return {
    createDocument: () => tree.root,
    createDocumentFragment: () => tree.create('#document'),
    createCommentNode: (data) => tree.createWithData('#comment', data),
    createTextNode: (data) => tree.createWithData('#text', data),
    createElement(name, namespace, attributes) {
      const element = tree.create(name, namespace);
      if (attributes.length > 0) tree.setAttributes(element, attributes);
      return element;
    },
    adoptAttributes(element, attributes) {
      const added = attributes.filter(({ name }) => !tree.has(element, name));
      if (added.length === 0) return;
      const all = [...tree.attributes(element), ...added];
      if (all.length > LIMITS.attributes) throw pastLimit(LIMITS.attributes, 'attributes on one element');
      tree.setAttributes(element, all);
    },
    appendChild: (parent, node) => tree.insert(parent, node),
    insertBefore: (parent, node, sibling) => tree.insert(parent, node, sibling),
    insertText,
    insertTextBefore: insertText,
    detachNode: (node) => tree.detach(node),
    setTemplateContent: (template, content) => tree.insert(template, content),
    getTemplateContent: (template) => tree.first(template),
    setDocumentType: (document, name) => tree.insert(document, tree.createWithData('#doctype', name)),
    setDocumentMode(_, chosen) {
      mode = chosen;
    },
    getDocumentMode: () => mode,
    getFirstChild: (node) => tree.first(node) || null,
    getChildNodes: (node) => tree.children(node),
    getParentNode: (node) => tree.parent(node) || null,
    getAttrList: (element) => tree.attributes(element),
    getTagName: (element) => tree.name(element),
    getNamespaceURI: (element) => tree.namespace(element) as html.NS,
    getTextNodeContent: (node) => tree.data(node),
    getCommentNodeContent: (node) => tree.data(node),
    getDocumentTypeNodeName: (node) => tree.data(node),
    getDocumentTypeNodePublicId: () => '',
    getDocumentTypeNodeSystemId: () => '',
    isTextNode: (node): node is Node => tree.name(node) === '#text',
    isCommentNode: (node): node is Node => tree.name(node) === '#comment',
    isDocumentTypeNode: (node): node is Node => tree.name(node) === '#doctype',
    isElementNode: (node): node is Node => !tree.name(node).startsWith('#'),
    getNodeSourceCodeLocation: () => null,
    setNodeSourceCodeLocation() {},
    updateNodeSourceCodeLocation() {},
  };
}
